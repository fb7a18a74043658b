package pcss.vfs.drive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static pcss.vfs.drive.FileHandle.Flag.APPEND;
import static pcss.vfs.drive.FileHandle.Flag.EXCLUSIVE;
import static pcss.vfs.drive.FileHandle.Flag.READ;
import static pcss.vfs.drive.FileHandle.Flag.TRUNCATE;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.read;
import static pcss.vfs.drive.Fixture.refused;
import static pcss.vfs.drive.Fixture.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Usage;
import pcss.vfs.VfsException.Reason;

class FileHandleTest {
  @RegisterExtension final Fixture f = new Fixture();

  @Test
  void writesShowAtOnceToStatsListingsDownloadsAndOtherHandles() throws IOException {
    try (FileHandle one = f.open("/f");
        FileHandle two = f.open("/f")) {
      assertThat(f.drive.stat(path("/f")).size()).isZero();
      write(one, 3, "def");
      String etag = f.drive.stat(path("/f")).etag();
      write(two, 0, "abc");
      assertThat(read(one)).isEqualTo("abcdef");
      assertThat(f.text("/f")).isEqualTo("abcdef");
      assertThat(f.drive.stat(path("/f")).etag()).isNotEqualTo(etag);
      assertThat(f.drive.list(DrivePath.ROOT, "", 9)).extracting(Entry::size).containsExactly(6L);
    }
    f.reopen();
    assertThat(f.text("/f")).isEqualTo("abcdef");
  }

  @Test
  void oneOpenToCloseMakesOneVersionHoweverOftenItSyncs() throws IOException {
    f.put("/f", "first");
    try (FileHandle handle = f.open("/f", TRUNCATE)) {
      write(handle, 0, "sec");
      handle.sync();
      f.drive.truncate(path("/f"), 2);
      write(handle, 2, "cond");
      handle.sync();
    }
    f.put("/f", "third");
    f.open("/f").close();
    f.put("/f", "third");
    assertThat(f.versions("/f")).containsExactly("second", "first");
  }

  @Test
  void aSyncOfUnchangedBytesDoesNotCostTheirVersion() throws IOException {
    f.put("/f", "same");
    try (FileHandle handle = f.open("/f")) {
      write(handle, 0, "same");
      handle.sync();
      write(handle, 0, "diff");
    }
    assertThat(f.versions("/f")).containsExactly("same");
  }

  @Test
  void anAppendLandsAtTheEndWhateverItsOffset() throws IOException {
    f.put("/f", "foo");
    try (FileHandle handle = f.open("/f", APPEND)) {
      write(handle, 0, "bar");
    }
    assertThat(f.text("/f")).isEqualTo("foobar");
  }

  @Test
  void aSecondExclusiveCreateFails() throws IOException {
    try (FileHandle first = f.open("/f", EXCLUSIVE)) {
      refused(Reason.EXISTS, () -> f.open("/f", EXCLUSIVE));
      assertThat(first.stat().size()).isZero();
    }
  }

  @Test
  void timesAndModesSetOnAHandleOrItsPathHold() throws IOException {
    Instant then = Instant.ofEpochSecond(1_000_000_000);
    try (FileHandle handle = f.open("/f")) {
      write(handle, 0, "x");
      handle.setAttributes(new Attributes(null, then, then));
      f.drive.setAttributes(path("/f"), new Attributes(0600, null, null), true);
      assertThat(f.drive.stat(path("/f")).mode()).isEqualTo(0600);
    }
    f.reopen();
    assertThat(f.drive.stat(path("/f")))
        .extracting(Entry::mode, Entry::modified, Entry::accessed)
        .containsExactly(0600, then, then);
  }

  @Test
  void aHandleFollowsARenameAndOutlivesRemovalAndCollection() throws IOException {
    f.put("/a", "one");
    try (FileHandle handle = f.open("/a")) {
      f.drive.move(path("/a"), path("/b"), false, false);
      write(handle, 3, "two");
      handle.sync();
      assertThat(f.text("/b")).isEqualTo("onetwo");
      f.drive.deleteFile(path("/b"));
      f.drive.history().emptyTrash();
      f.collect();
      write(handle, 6, "!");
      handle.sync();
      f.collect();
      assertThat(read(handle)).isEqualTo("onetwo!");
      assertThat(handle.stat().size()).isEqualTo(7);
    }
    assertThat(f.names("/")).isEmpty();
    assertThat(f.drive.usage().used()).isZero();
  }

  @Test
  void writesToADeletedFileComeBackWithIt() throws IOException {
    try (FileHandle handle = f.open("/f")) {
      f.drive.deleteFile(path("/f"));
      write(handle, 0, "late");
    }
    f.drive.history().restore(f.trash().get(0).id(), null);
    assertThat(f.text("/f")).isEqualTo("late");
  }

  @Test
  void whenAPutAndAHandleCollideTheLoserIsAVersion() throws IOException {
    f.put("/f", "base");
    try (FileHandle handle = f.open("/f")) {
      write(handle, 0, "B");
      f.put("/f", "from rest");
      assertThat(f.drive.stat(path("/f")).size()).isEqualTo(9);
      try (FileHandle later = f.open("/f")) {
        assertThat(read(later)).isEqualTo("from rest");
      }
      assertThat(read(handle)).isEqualTo("Base");
    }
    assertThat(f.text("/f")).isEqualTo("Base");
    assertThat(f.versions("/f")).containsExactly("from rest", "base");
  }

  @Test
  void aQuotaRefusesTheWriteAndCountsOtherHandles() throws IOException {
    f.drive.setQuota(OptionalLong.of(10));
    f.put("/f", "123456");
    try (FileHandle handle = f.open("/f");
        FileHandle other = f.open("/g")) {
      refused(Reason.QUOTA_EXCEEDED, () -> write(handle, 6, "12345"));
      write(other, 0, "123");
      refused(Reason.QUOTA_EXCEEDED, () -> write(handle, 6, "12"));
      refused(Reason.QUOTA_EXCEEDED, () -> f.put("/h", "12"));
      refused(Reason.QUOTA_EXCEEDED, () -> handle.truncate(8));
      write(handle, 6, "7");
    }
    refused(Reason.QUOTA_EXCEEDED, () -> f.drive.copy(path("/g"), path("/h"), false));
    f.drive.setQuota(OptionalLong.of(4));
    assertThat(f.drive.usage()).isEqualTo(new Usage(10, 0, 4, OptionalLong.of(4)));
    f.put("/f", "small");
    assertThat(f.drive.usage().used()).isEqualTo(8);
  }

  @Test
  void holesTakeNoRoomAndReadAsZeros() throws IOException {
    long far = 500L << 30;
    try (FileHandle handle = f.open("/f")) {
      write(handle, far, "end");
      refused(Reason.TOO_LARGE, () -> write(handle, 1L << 40, "x"));
      refused(Reason.TOO_LARGE, () -> write(handle, Long.MAX_VALUE, "x"));
    }
    try (FileHandle handle = f.drive.open(path("/f"), Set.of(READ), 0)) {
      ByteBuffer tail = ByteBuffer.allocate(9);
      handle.read(far - 2, tail);
      assertThat(UTF_8.decode(tail.flip()).toString()).isEqualTo("\0\0end");
      refused(Reason.INVALID, () -> write(handle, 0, "x"));
    }
    assertThat(f.packBytes()).isLessThan(100);
  }

  @Test
  void aSmallEditOrInsertInALargeFileStoresAFewChunks() throws IOException {
    byte[] bytes = random(3, 24 << 20);
    f.put("/f", bytes);
    long before = f.packBytes();
    try (FileHandle handle = f.open("/f")) {
      handle.write(10_000_000, ByteBuffer.wrap(random(4, 4096)));
    }
    f.put("/shifted", Arrays.copyOfRange(bytes, 7, bytes.length));
    assertThat(f.packBytes() - before).isLessThan(2 << 20);
    System.arraycopy(random(4, 4096), 0, bytes, 10_000_000, 4096);
    assertThat(f.bytes("/f")).isEqualTo(bytes);
  }

  @Test
  void aSequentialWriterStoresEachByteOnceEvenSlightlyOutOfOrder() throws IOException {
    int block = 32 << 10;
    byte[] bytes = random(5, 400 * block);
    try (FileHandle handle = f.open("/f")) {
      for (int i = 0; i < 400; i++) {
        handle.write((long) (i ^ 1) * block, ByteBuffer.wrap(bytes, (i ^ 1) * block, block));
      }
    }
    f.put("/g", bytes);
    assertThat(f.bytes("/f")).isEqualTo(bytes);
    assertThat(f.packBytes()).isLessThan(bytes.length + 10_000L);
  }

  @Test
  void scatteredWritesBeyondTheBufferLimitEndUpRight() throws IOException {
    int block = 16 << 10;
    byte[] bytes = random(6, 2000 * block);
    List<Integer> order = new ArrayList<>(IntStream.range(0, 2000).boxed().toList());
    Collections.shuffle(order, new Random(6));
    try (FileHandle handle = f.open("/f")) {
      for (int i : order) {
        handle.write((long) i * block, ByteBuffer.wrap(bytes, i * block, block));
      }
      assertThat(f.packBytes()).isGreaterThan(bytes.length / 2);
    }
    assertThat(f.bytes("/f")).isEqualTo(bytes);
  }

  @Test
  void copyingBetweenHandlesSharesChunks() throws IOException {
    byte[] bytes = random(7, 5_000_000);
    f.put("/a", bytes);
    long before = f.packBytes();
    try (FileHandle from = f.open("/a");
        FileHandle to = f.open("/b")) {
      assertThat(to.copyFrom(from, 0, Long.MAX_VALUE, 0)).isEqualTo(bytes.length);
    }
    assertThat(f.bytes("/b")).isEqualTo(bytes);
    assertThat(f.packBytes()).isEqualTo(before);
  }

  @Test
  void anInterruptedThreadDoesNotBreakTheStoreForOthers() throws IOException {
    byte[] bytes = random(8, 2_000_000);
    Thread.currentThread().interrupt();
    try {
      f.put("/f", bytes);
      assertThat(f.bytes("/f")).isEqualTo(bytes);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(f.put("/g", "still writable").created()).isTrue();
  }
}
