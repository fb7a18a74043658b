package pcss.vfs.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A lock on a file, between processes. The system releases it when its process dies. */
public final class FileMutex implements AutoCloseable {
  /**
   * Closing any channel to a file drops the process's POSIX locks on it, so a file that is locked
   * here must not even be opened a second time.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path key;
  private final RandomAccessFile file;

  private FileMutex(Path key, RandomAccessFile file) {
    this.key = key;
    this.file = file;
  }

  /** Returns null if the lock is taken. A shared lock needs the file to exist. */
  static @Nullable FileMutex tryLock(Path directory, String name, boolean shared)
      throws IOException {
    Path key = directory.toRealPath().resolve(name);
    if (!HELD.add(key)) {
      return null;
    }
    RandomAccessFile file = null;
    FileMutex mutex = null;
    try {
      file = new RandomAccessFile(key.toFile(), shared ? "r" : "rw");
      if (file.getChannel().tryLock(0, Long.MAX_VALUE, shared) != null) {
        mutex = new FileMutex(key, file);
      }
      return mutex;
    } finally {
      if (mutex == null) {
        if (file != null) {
          file.close();
        }
        HELD.remove(key);
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      file.close();
    } finally {
      HELD.remove(key);
    }
  }
}
