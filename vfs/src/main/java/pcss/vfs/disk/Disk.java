package pcss.vfs.disk;

import java.io.IOException;
import java.nio.file.Path;

/**
 * The file operations that durability rests on. Tests supply a disk that forgets or tears whatever
 * was not synced. A file's bytes and its name are synced separately.
 */
public interface Disk {
  /** Makes an empty file, and fails if there is one. */
  DiskFile create(Path file) throws IOException;

  /** Opens an existing file to read it, or to sync what others wrote to it. */
  DiskFile open(Path file) throws IOException;

  void delete(Path file) throws IOException;

  /** Makes the creations, renames and deletions in a directory durable. */
  void syncNames(Path directory) throws IOException;

  long freeBytes() throws IOException;

  long totalBytes() throws IOException;
}
