package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.refused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.Attributes;
import pcss.vfs.Problem;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Backup;
import pcss.vfs.check.Export;
import pcss.vfs.check.Fsck;

class BackupTest {
  @RegisterExtension final Fixture f = new Fixture();

  @Test
  void aBackupTakenUnderLoadRestoresWithHistoryAndKeys() throws Exception {
    f.put("/f", "one");
    f.put("/f", "two");
    Files.writeString(f.data.resolve("keys/host"), "key");
    AtomicBoolean stop = new AtomicBoolean();
    FutureTask<Void> load =
        new FutureTask<>(
            () -> {
              for (int i = 0; !stop.get(); i++) {
                f.put("/busy/" + i, random(i, 400_000));
                if (i > 0) {
                  f.drive.deleteFile(path("/busy/" + (i - 1)));
                  f.drive.history().emptyTrash();
                  f.collect();
                }
              }
              return null;
            });
    new Thread(load).start();
    Path backup = f.scratch.resolve("backup");
    await().ignoreExceptions().until(() -> !f.names("/busy").isEmpty());
    for (int i = 0; i < 8; i++) {
      assertThat(Backup.run(f.data, backup).problems()).isEmpty();
      assertThat(Fsck.run(backup).problems()).isEmpty();
    }
    stop.set(true);
    load.get();

    f.data = backup;
    f.reopen();
    assertThat(f.versions("/f")).containsExactly("one");
    assertThat(backup.resolve("keys/host")).hasContent("key");
    assertThat(f.names("/busy")).isNotEmpty();
    for (String name : f.names("/busy")) {
      assertThat(f.bytes("/busy/" + name)).isEqualTo(random(Integer.parseInt(name), 400_000));
    }
    assertThat(f.packBytes()).isLessThan(2_000_000);
  }

  @Test
  void aBackupNeverOverwritesAnythingButItsOwnUnservedCopy() throws IOException {
    Path backup = f.scratch.resolve("backup");
    Path other = f.scratch.resolve("other");
    Storage.open(other).close();
    Backup.run(f.data, backup);
    assertThat(refused(Reason.UNAVAILABLE, () -> Backup.run(other, backup)))
        .hasMessageContaining("another data directory");
    refused(Reason.UNAVAILABLE, () -> Backup.run(f.data, other));
    refused(Reason.UNAVAILABLE, () -> Backup.run(f.data, f.data.resolve("inside")));
    Storage.open(backup).close();
    assertThat(refused(Reason.UNAVAILABLE, () -> Backup.run(f.data, backup)))
        .hasMessageContaining("has been served");
  }

  @Test
  void damageIsReportedAndDoesNotReachAnEarlierBackup() throws IOException {
    f.expectDamage = true;
    f.put("/f", random(1, 1000));
    Path earlier = f.scratch.resolve("earlier");
    Backup.run(f.data, earlier);
    DamageTest.flipABit(f.packs().get(0), 500);
    assertThat(Backup.run(f.data, f.scratch.resolve("new")).problems())
        .extracting(Problem::subject)
        .containsExactly("ann:/f");
    Backup.run(f.data, earlier);
    assertThat(Fsck.run(earlier).problems()).isEmpty();
  }

  @Test
  void anExportIsPlainFilesWithTimesModesAndLinksThatStayInside() throws IOException {
    byte[] bytes = random(1, 2_000_000);
    Instant then = Instant.ofEpochSecond(1_000_000_000);
    f.put("/a b/photo", bytes);
    f.drive.setAttributes(path("/a b/photo"), new Attributes(04750, then, null), true);
    f.drive.createLink(path("/a b/absolute"), "/a b/photo");
    f.drive.createLink(path("/a b/escaping"), "../../../a b/photo");
    f.drive.createLink(path("/relative"), "a b/photo");
    f.put("/sparse", "x");
    f.drive.truncate(path("/sparse"), 1L << 34);
    f.storage.createDrive("bob", OptionalLong.empty());
    f.storage.close();
    Files.delete(f.data.resolve("chunks.db"));

    Path out = f.scratch.resolve("out");
    assertThat(Export.run(f.data, out, null).files()).isEqualTo(2);
    Path photo = out.resolve("ann/a b/photo");
    assertThat(photo).hasBinaryContent(bytes);
    assertThat(Files.getLastModifiedTime(photo).toInstant()).isEqualTo(then);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(photo)))
        .isEqualTo("rwxr-x---");
    for (String link : List.of("a b/absolute", "a b/escaping", "relative")) {
      assertThat(out.resolve("ann").resolve(link).toRealPath()).isEqualTo(photo.toRealPath());
    }
    assertThat(out.resolve("ann/sparse")).hasSize(1L << 34);
    assertThat(out.resolve("bob")).isEmptyDirectory();
    refused(Reason.UNAVAILABLE, () -> Export.run(f.data, out, null));
    refused(Reason.NOT_FOUND, () -> Export.run(f.data, out, "nobody"));
  }

  @Test
  void anExportSalvagesADamagedFileUnderAnotherName() throws IOException {
    f.expectDamage = true;
    byte[] bytes = random(1, 2_000_000);
    f.put("/a", bytes);
    f.put("/b", "sound");
    DamageTest.flipABit(f.packs().get(0), 100);
    Path out = f.scratch.resolve("out");
    assertThat(Export.run(f.data, out, "ann").problems())
        .extracting(Problem::subject)
        .containsExactly("ann:/a");
    assertThat(out.resolve("ann").toFile().list()).containsExactlyInAnyOrder("a.damaged", "b");
    assertThat(Files.readAllBytes(out.resolve("ann/a.damaged")))
        .endsWith(Arrays.copyOfRange(bytes, 1_100_000, bytes.length));
  }
}
