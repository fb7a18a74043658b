package pcss.supernode.sftp;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.drive.FileHandle;

/**
 * Uses the time in which a client turns around. A client that sends small files with one write and
 * an fsync each will likely do so again, so a file's first write is synced as soon as it has been
 * answered. A wrong guess costs one needless chunk, and ends the guessing.
 */
final class SyncAhead {
  private @Nullable FileHandle current;
  private int writes;
  private boolean expectsOneWrite;
  private boolean due;

  void wrote(FileHandle file) {
    writes = file.equals(current) ? writes + 1 : 1;
    current = file;
    due = expectsOneWrite && writes == 1;
    expectsOneWrite = false;
  }

  void synced(FileHandle file) {
    expectsOneWrite = file.equals(current) && writes == 1;
  }

  /** Called after each answer has gone. */
  void run() {
    if (due) {
      due = false;
      try {
        requireNonNull(current).syncContent();
      } catch (VfsException e) {
        // The writes are still there, and the fsync will meet the same failure and report it.
      }
    }
  }
}
