package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.refused;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.vfs.Precondition;
import pcss.vfs.Problem;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Fsck;

class DamageTest {
  @RegisterExtension final Fixture f = new Fixture();
  private final byte[] photo = random(1, 2_000_000);

  @BeforeEach
  void storeTwoFiles() throws IOException {
    f.put("/album/photo.jpg", photo);
    f.put("/sound.txt", "sound");
    f.expectDamage = true;
  }

  static void flipABit(Path file, long position) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(position);
      int old = open.read();
      open.seek(position);
      open.write(old ^ 4);
    }
  }

  private List<Problem> scrub() throws IOException {
    List<Problem> found = new ArrayList<>();
    for (int step = 0; step <= f.packs().size(); step++) {
      found.addAll(f.storage.housekeeper().scrub().step());
    }
    return found;
  }

  @Test
  void aFlippedBitIsAnErrorThatNamesTheFileUntilTheFileIsUploadedAgain() throws IOException {
    f.drive.copy(path("/album/photo.jpg"), path("/copy"), false);
    flipABit(f.packs().get(0), 1_000_000);
    assertThat(refused(Reason.CORRUPT, () -> f.bytes("/album/photo.jpg")))
        .hasMessage("/album/photo.jpg is damaged: a chunk fails its checksum.");
    try (FileHandle handle = f.open("/copy")) {
      assertThat(refused(Reason.CORRUPT, () -> handle.read(999_000, ByteBuffer.allocate(2000))))
          .hasMessageStartingWith("/copy is damaged");
    }
    assertThat(f.text("/sound.txt")).isEqualTo("sound");

    f.put("/album/photo.jpg", photo);
    assertThat(f.bytes("/copy")).isEqualTo(photo);
    f.expectDamage = false;
  }

  @Test
  void theScrubAndFsckNameEveryOwnerOfADamagedChunk() throws IOException {
    assertThat(scrub()).isEmpty();
    f.drive.copy(path("/album"), path("/old"), false);
    f.drive.delete(path("/old"), Precondition.NONE);
    flipABit(f.packs().get(0), 1_000_000);
    assertThat(scrub()).as("a pass is not due yet").isEmpty();
    f.clock.advance(Duration.ofDays(8));
    for (List<Problem> found : List.of(scrub(), Fsck.run(f.data).problems())) {
      assertThat(found)
          .extracting(Problem::subject)
          .containsExactlyInAnyOrder("ann:/album/photo.jpg", "ann:/old/photo.jpg (in the trash)");
    }
  }

  @Test
  void aMissingOrShortPackIsAnErrorAndNotAShortFile() throws IOException {
    f.storage.close();
    Path pack = f.packs().get(0);
    Files.write(pack, Arrays.copyOf(Files.readAllBytes(pack), 1_500_000));
    f.reopen();
    refused(Reason.CORRUPT, () -> f.bytes("/album/photo.jpg"));
    Files.delete(pack);
    f.reopen();
    assertThat(refused(Reason.CORRUPT, () -> f.bytes("/sound.txt")))
        .hasMessageContaining("missing");
    assertThat(scrub()).hasSize(2);
  }

  @Test
  void compactionKeepsADamagedChunkForSalvageAndCopiesOneWithADamagedHeader() throws IOException {
    f.put("/garbage", random(2, 2_000_000));
    f.drive.deleteFile(path("/garbage"));
    f.drive.history().emptyTrash();
    Path pack = f.packs().get(0);
    flipABit(pack, 10);
    flipABit(pack, 1_000_000);
    f.collect();
    assertThat(pack).exists();
    flipABit(pack, 1_000_000);
    f.collect();
    assertThat(pack).doesNotExist();
    assertThat(f.bytes("/album/photo.jpg")).isEqualTo(photo);
  }

  @Test
  void nothingIsDeletedOnTheWordOfTheChunkIndex() throws Exception {
    tamper("chunks.db", "DELETE FROM chunk");
    f.collect();
    assertThat(f.bytes("/album/photo.jpg")).isEqualTo(photo);
  }

  @Test
  void nothingIsCollectedWhileAChunkListIsUnreadable() throws Exception {
    tamper("namespace.db", "UPDATE content SET manifest = x'07' WHERE length(manifest) > 40");
    long before = f.packBytes();
    refused(Reason.CORRUPT, f::collect);
    assertThat(f.packBytes()).isEqualTo(before);
    assertThat(refused(Reason.CORRUPT, () -> f.bytes("/album/photo.jpg")))
        .hasMessageStartingWith("/album/photo.jpg is damaged");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UPDATE drive SET used = used + 1                        | but counts
          UPDATE entry SET parent = 12345 WHERE name = 'album'    | not reachable
          UPDATE entry SET size = 4 WHERE name = 'sound.txt'      | does not match its size
          DELETE FROM entry WHERE name = 'sound.txt'              | exactly one owner
          UPDATE entry SET parent = -1 WHERE name = 'album'       | trash lack
          INSERT INTO version VALUES (1, 1, 1, 1, 1, 1, 1)        | belong to no file
          INSERT INTO drive VALUES (1, 'x', NULL, 0)              | drives lack
          UPDATE meta SET value = 1 WHERE key = 'last id'         | given out again
          """)
  void fsckFindsEachKindOfInconsistency(String statement, String finding) throws Exception {
    tamper("namespace.db", statement);
    assertThat(Fsck.run(f.data).problems()).anyMatch(problem -> problem.detail().contains(finding));
  }

  @Test
  void fsckFindsADamagedPage() throws IOException {
    f.storage.close();
    flipABit(f.data.resolve("namespace.db"), 3 * 4096);
    assertThat(Fsck.run(f.data).problems()).extracting(Problem::subject).contains("namespace.db");
  }

  private void tamper(String database, String statement) throws Exception {
    f.storage.close();
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + f.data.resolve(database));
        Statement change = connection.createStatement()) {
      assertThat(change.executeUpdate(statement)).isPositive();
    }
    f.reopen();
  }
}
