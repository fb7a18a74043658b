package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.refused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Backup;
import pcss.vfs.check.Fsck;

class DataDirectoryTest {
  @RegisterExtension final Fixture f = new Fixture();

  @Test
  void aSecondOpenIsRefused() {
    assertThat(refused(Reason.UNAVAILABLE, () -> Storage.open(f.data)))
        .hasMessage(f.data + " is in use by another pcss process.");
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    f.storage.close();
    Files.writeString(f.data.resolve("FORMAT"), "pcss data format 3\n");
    assertThat(refused(Reason.UNAVAILABLE, () -> Storage.open(f.data)))
        .hasMessageContaining("has data format 3 and this pcss reads up to 2");
    Files.writeString(f.data.resolve("FORMAT"), "pcss data format 1\n");
  }

  @Test
  void someoneElsesFolderIsNotTakenOver() throws IOException {
    Path precious = Files.createDirectories(f.scratch.resolve("home/tmp")).resolve("notes");
    Files.writeString(precious, "x");
    refused(Reason.UNAVAILABLE, () -> Storage.open(f.scratch.resolve("home")));
    assertThat(precious).exists();
    assertThat(refused(Reason.UNAVAILABLE, () -> Storage.open(precious.resolve("data"))))
        .hasMessageContaining("cannot be used");
  }

  @Test
  void packsWithoutANamespaceAreNotTakenForGarbage() throws IOException {
    f.expectDamage = true;
    f.put("/f", "x");
    f.storage.close();
    Files.delete(f.data.resolve("namespace.db"));
    assertThat(refused(Reason.UNAVAILABLE, () -> Storage.open(f.data)))
        .hasMessageContaining("namespace.db is gone");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLostOrDamagedChunkIndexIsRebuiltFromThePacks(boolean lost) throws IOException {
    byte[] bytes = random(1, 2_000_000);
    f.put("/f", bytes);
    f.storage.close();
    Files.delete(f.data.resolve("chunks.db"));
    if (!lost) {
      Files.write(f.data.resolve("chunks.db"), random(2, 8192));
    }
    assertThat(Fsck.run(f.data).problems()).isEmpty();
    f.reopen();
    assertThat(f.bytes("/f")).isEqualTo(bytes);
  }

  @Test
  void aDirectoryMayHaveAnyName() throws IOException {
    Path odd = f.scratch.resolve("a b?c=d#e%20&f'");
    try (Storage storage = Storage.open(odd)) {
      Fixture.put(storage.createDrive("x", OptionalLong.empty()), "/f", new byte[3]);
    }
    assertThat(odd.resolve("namespace.db")).exists();
    assertThat(Backup.run(odd, f.scratch.resolve("b?c=d %41")).bytes()).isEqualTo(3);
  }
}
