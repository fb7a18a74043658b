package pcss.vfs;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException.Reason;

/** Turns what the operating system reports into a {@link VfsException}. */
public final class Failures {
  private Failures() {}

  /**
   * Describes a failure of the data directory. The message reaches users, so it holds the system's
   * reason and never a path of the host.
   */
  public static VfsException of(IOException failure) {
    if (failure instanceof VfsException known) {
      return known;
    }
    String reason = reason(failure);
    if (reason.contains("No space left") || reason.contains("quota exceeded")) {
      return diskFull(failure);
    }
    return new VfsException(
        Reason.UNAVAILABLE, "The server's disk failed: " + reason + ".", failure);
  }

  public static VfsException diskFull(@Nullable Throwable cause) {
    return new VfsException(Reason.DISK_FULL, "The server's disk is full.", cause);
  }

  /** The system's own words for a failure, such as "Permission denied". */
  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "A file is in the way";
    }
    String reason =
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
    return reason == null ? failure.getClass().getSimpleName() : reason;
  }
}
