package pcss.vfs.drive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.function.Executable;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.LocalFiles;
import pcss.vfs.Precondition;
import pcss.vfs.Retention;
import pcss.vfs.TrashItem;
import pcss.vfs.Version;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Fsck;
import pcss.vfs.disk.LocalDisk;

/** A storage with one drive and a clock that tests move. It must pass fsck after each test. */
final class Fixture implements BeforeEachCallback, AfterEachCallback {
  final MovingClock clock = new MovingClock();
  Retention retention = Retention.DEFAULT;
  Storage.DiskSource disks = LocalDisk::new;
  boolean expectDamage;
  Path scratch;
  Path data;
  Storage storage;
  Drive drive;

  static final class MovingClock extends Clock {
    private volatile Duration ahead = Duration.ZERO;

    void advance(Duration by) {
      ahead = by.plus(ahead);
    }

    @Override
    public Instant instant() {
      return Instant.now().plus(ahead);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    scratch = Files.createTempDirectory("pcss-vfs");
    data = scratch.resolve("data");
    storage = Storage.open(data, retention, clock, disks, true);
    drive = storage.createDrive("ann", OptionalLong.empty());
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    try {
      storage.close();
      if (!expectDamage) {
        assertThat(Fsck.run(data).problems()).isEmpty();
      }
    } finally {
      LocalFiles.deleteTree(scratch);
    }
  }

  void reopen() throws IOException {
    storage.close();
    storage = Storage.open(data, retention, clock, disks, true);
    drive = storage.drive(drive.id());
  }

  static DrivePath path(String text) throws VfsException {
    return DrivePath.parse(text);
  }

  static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  static Written put(Drive drive, String path, byte[] bytes) throws IOException {
    return drive.put(
        path(path), new ByteArrayInputStream(bytes), bytes.length, Precondition.NONE, null);
  }

  Written put(String path, byte[] bytes) throws IOException {
    return put(drive, path, bytes);
  }

  Written put(String path, String text) throws IOException {
    return put(path, text.getBytes(UTF_8));
  }

  static byte[] bytes(Download download) throws IOException {
    try (InputStream in = download.stream()) {
      return in.readAllBytes();
    }
  }

  byte[] bytes(String path) throws IOException {
    return bytes(drive.read(path(path)));
  }

  String text(String path) throws IOException {
    return new String(bytes(path), UTF_8);
  }

  /** The earlier contents of a file, newest first. */
  List<String> versions(String path) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Version version : drive.history().versions(path(path), Long.MAX_VALUE, 1000)) {
      texts.add(new String(bytes(drive.read(path(path), version.id())), UTF_8));
    }
    return texts;
  }

  List<TrashItem> trash() throws IOException {
    return drive.history().trash(Long.MAX_VALUE, 1000);
  }

  List<String> names(String folder) throws IOException {
    return drive.list(path(folder), "", 1000).stream().map(Entry::name).toList();
  }

  /** Opens to read and write, creating. */
  FileHandle open(String path, FileHandle.Flag... more) throws IOException {
    Set<FileHandle.Flag> flags =
        EnumSet.of(FileHandle.Flag.READ, FileHandle.Flag.WRITE, FileHandle.Flag.CREATE);
    flags.addAll(List.of(more));
    return drive.open(path(path), flags, 0644);
  }

  static void write(FileHandle handle, long position, String text) throws IOException {
    handle.write(position, UTF_8.encode(text));
  }

  static String read(FileHandle handle) throws IOException {
    ByteBuffer all = ByteBuffer.allocate(1000);
    handle.read(0, all);
    return UTF_8.decode(all.flip()).toString();
  }

  List<Path> packs() throws IOException {
    try (Stream<Path> files = Files.list(data.resolve("packs"))) {
      return files.sorted().toList();
    }
  }

  long packBytes() throws IOException {
    return packs().stream().mapToLong(pack -> pack.toFile().length()).sum();
  }

  /** Expires what is due, and removes all garbage. */
  void collect() throws IOException {
    storage.housekeeper().round();
    storage.housekeeper().collect(0);
  }

  static VfsException refused(Reason reason, Executable action) {
    Throwable thrown = catchThrowable(action::execute);
    assertThat(thrown).isInstanceOf(VfsException.class);
    assertThat(((VfsException) thrown).reason()).as(thrown.getMessage()).isEqualTo(reason);
    return (VfsException) thrown;
  }
}
