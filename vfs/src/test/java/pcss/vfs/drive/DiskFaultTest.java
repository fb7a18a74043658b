package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.refused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.vfs.Precondition;
import pcss.vfs.TrashItem;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

class DiskFaultTest {
  private static final int DISK = 32 << 20;

  @RegisterExtension final Fixture f = new Fixture();
  private WatchedDisk disk;

  @BeforeEach
  void useASmallDisk() throws IOException {
    disk = new WatchedDisk(f.data, DISK);
    f.disks = root -> disk;
    f.reopen();
  }

  @Test
  void aFullDiskRefusesTheWriteKeepsWhatItTookAndRecoversAfterADelete() throws IOException {
    byte[] bytes = random(1, DISK);
    f.put("/precious", "safe");
    int[] taken = {0};
    try (FileHandle handle = f.open("/f")) {
      VfsException full =
          refused(
              Reason.DISK_FULL,
              () -> {
                for (; ; taken[0] += 50_000) {
                  handle.write(taken[0], ByteBuffer.wrap(bytes, taken[0], 50_000));
                }
              });
      assertThat(full).hasMessage("The server's disk is full.");
    }
    assertThat(f.bytes("/f")).isEqualTo(Arrays.copyOf(bytes, taken[0]));
    refused(Reason.DISK_FULL, () -> f.put("/precious", random(2, 1_000_000)));
    assertThat(f.drive.usage().free()).isLessThan(50_000);

    f.storage.startHousekeeping();
    f.drive.deleteFile(path("/f"));
    await().until(() -> f.drive.usage().free() > DISK / 2);
    f.put("/again", random(3, DISK / 2));
    assertThat(f.text("/precious")).isEqualTo("safe");
  }

  @Test
  void aFullDiskCostsHistoryOnlyWhenSomeoneNeedsRoomAndThenTheOldest() throws IOException {
    for (int i = 0; i < 9; i++) {
      f.put("/" + i, random(i, 3 << 20));
      f.drive.deleteFile(path("/" + i));
    }
    disk.foreignBytes = 2 << 20;
    f.storage.housekeeper().round();
    assertThat(f.trash()).hasSize(9);
    refused(Reason.DISK_FULL, () -> f.put("/new", "x"));
    f.storage.housekeeper().round();
    assertThat(f.trash()).hasSize(8).last().extracting(TrashItem::path).isEqualTo(path("/1"));
  }

  @Test
  void aFullDiskDropsDerivedContentBeforeAnyHistory() throws IOException {
    Drive layers = f.storage.createDerivedDrive("layers");
    for (int i = 0; i < 8; i++) {
      f.put("/" + i, random(i, 3 << 20));
      f.drive.deleteFile(path("/" + i));
    }
    layers.put(
        path("/0"), new ByteArrayInputStream(random(9, 3 << 20)), -1, Precondition.NONE, null);
    disk.foreignBytes = 2 << 20;
    refused(Reason.DISK_FULL, () -> f.put("/new", "x"));
    f.storage.housekeeper().round();
    assertThat(f.storage.derivedDrives("layers")).isEmpty();
    assertThat(f.trash()).hasSize(8);
    f.put("/new", "x");
  }

  @Test
  void aDiskThatFillsInTheMiddleOfAChunkLosesNoAcceptedWrite() throws IOException {
    byte[] bytes = random(1, 100_000);
    try (FileHandle handle = f.open("/f")) {
      handle.write(0, ByteBuffer.wrap(bytes));
      disk.foreignBytes = DISK - 5000;
      refused(Reason.DISK_FULL, handle::sync);
      disk.foreignBytes = 0;
    }
    f.storage.close();
    Files.delete(f.data.resolve("chunks.db"));
    f.reopen();
    assertThat(f.bytes("/f")).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {".pack", "-wal"})
  void afterAFailedSyncNothingMoreIsAcknowledged(String ofWhat) throws IOException {
    f.put("/before", "safe");
    disk.watcher =
        (step, file) -> {
          if (step.equals("sync") && file.toString().endsWith(ofWhat)) {
            throw new IOException("Input/output error");
          }
        };
    refused(Reason.UNAVAILABLE, () -> f.put("/f", "x"));
    disk.watcher = (step, file) -> {};
    refused(Reason.UNAVAILABLE, () -> f.put("/f", "x"));
    refused(Reason.UNAVAILABLE, () -> f.drive.deleteFile(path("/before")));
    assertThat(f.storage.problem().orElseThrow()).contains("Input/output error");
    assertThat(f.text("/before")).isEqualTo("safe");
    f.reopen();
    f.put("/f", "x");
    assertThat(f.storage.problem()).isEmpty();
  }

  @Test
  void readingInSmallStepsLoadsEachChunkOnce() throws IOException {
    byte[] bytes = random(1, 8 << 20);
    f.put("/f", bytes);
    AtomicInteger loads = new AtomicInteger();
    disk.watcher = (step, file) -> loads.addAndGet(step.equals("read") ? 1 : 0);
    assertThat(f.bytes("/f")).isEqualTo(bytes);
    int chunks = loads.getAndSet(0);
    assertThat(chunks).isBetween(8, 64);
    ByteBuffer all = ByteBuffer.allocate(bytes.length);
    try (FileHandle handle = f.open("/f")) {
      for (int at = 0; at < bytes.length; at += 32 << 10) {
        handle.read(at, all.slice(at, 32 << 10));
      }
    }
    assertThat(all).isEqualTo(ByteBuffer.wrap(bytes));
    assertThat(loads).hasValue(chunks);
  }
}
