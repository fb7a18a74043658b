package pcss.vfs.drive;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.DiskFile;
import pcss.vfs.disk.LocalDisk;

/** A real disk of a pretended size, which tells a test of each step and never really syncs. */
class WatchedDisk implements Disk {
  /** A test throws from here to make the step fail. */
  interface Watcher {
    void before(String step, Path file) throws IOException;
  }

  final Path root;
  volatile Watcher watcher = (step, file) -> {};

  /** What other programs have taken. */
  volatile long foreignBytes;

  private final Disk real;
  private final long totalBytes;

  WatchedDisk(Path root, long totalBytes) throws IOException {
    this.root = root;
    this.real = new LocalDisk(root);
    this.totalBytes = totalBytes;
  }

  void synced(Path file) throws IOException {}

  @Override
  public DiskFile create(Path file) throws IOException {
    watcher.before("create", file);
    return watched(file, real.create(file));
  }

  @Override
  public DiskFile open(Path file) throws IOException {
    return watched(file, real.open(file));
  }

  @Override
  public void delete(Path file) throws IOException {
    watcher.before("delete", file);
    real.delete(file);
  }

  @Override
  public void syncNames(Path directory) throws IOException {
    watcher.before("sync names", directory);
    synced(directory);
  }

  @Override
  public long freeBytes() {
    long used = root.resolve("ballast").toFile().length();
    for (File pack :
        Objects.requireNonNullElse(root.resolve("packs").toFile().listFiles(), new File[0])) {
      used += pack.length();
    }
    return Math.max(0, totalBytes - foreignBytes - used);
  }

  @Override
  public long totalBytes() {
    return totalBytes;
  }

  private DiskFile watched(Path path, DiskFile file) {
    return new DiskFile() {
      @Override
      public void read(ByteBuffer target, long position) throws IOException {
        watcher.before("read", path);
        file.read(target, position);
      }

      @Override
      public void write(ByteBuffer source, long position) throws IOException {
        watcher.before("write", path);
        long room = freeBytes() + Math.max(0, file.size() - position);
        if (room < source.remaining()) {
          file.write(source.slice(source.position(), (int) room), position);
          throw new IOException("No space left on device");
        }
        file.write(source, position);
      }

      @Override
      public void sync() throws IOException {
        watcher.before("sync", path);
        synced(path);
      }

      @Override
      public long size() throws IOException {
        return file.size();
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
