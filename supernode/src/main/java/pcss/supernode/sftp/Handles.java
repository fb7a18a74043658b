package pcss.supernode.sftp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.FileHandle;

/** The open files and folders of one session. */
final class Handles implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Handles.class);

  /** Opens a {@link FileHandle} or a {@link Listing}. */
  interface Opener {
    Object open() throws VfsException;
  }

  private record Open(Drive drive, Object opened) {}

  private final Semaphore allowance;
  private final Map<String, Open> open = new HashMap<>();
  private long issued;

  /** {@code allowance} is shared by all the sessions of a user. */
  Handles(Semaphore allowance) {
    this.allowance = allowance;
  }

  /** Checks the limit before opening, since opening may truncate. */
  String add(Drive drive, Opener opener) throws VfsException {
    if (!allowance.tryAcquire()) {
      throw new VfsException(
          Reason.QUOTA_EXCEEDED,
          "A user can have " + Sessions.HANDLES_PER_USER + " files and folders open at once.");
    }
    String handle = Long.toString(++issued, Character.MAX_RADIX);
    try {
      open.put(handle, new Open(drive, opener.open()));
      return handle;
    } finally {
      if (!open.containsKey(handle)) {
        allowance.release();
      }
    }
  }

  /** Refuses a handle in a folder that is no longer shared. */
  <T> T get(String handle, Class<T> kind) throws VfsException {
    return get(handle, kind, false);
  }

  private <T> T get(String handle, Class<T> kind, boolean toWrite) throws VfsException {
    Open found = find(handle, kind);
    found.drive.requireAccess(toWrite);
    return kind.cast(found.opened);
  }

  private Open find(String handle, Class<?> kind) throws VfsException {
    Open found = open.get(handle);
    if (found == null || !kind.isInstance(found.opened)) {
      throw new VfsException(Reason.CONFLICT, "That handle is not open, or is of the wrong kind.");
    }
    return found;
  }

  FileHandle file(String handle) throws VfsException {
    return get(handle, FileHandle.class);
  }

  FileHandle fileToChange(String handle) throws VfsException {
    return get(handle, FileHandle.class, true);
  }

  /** Forgets a handle, and returns its file, if it has one, for the caller to close. */
  @Nullable FileHandle remove(String handle) throws VfsException {
    Object found = find(handle, Object.class).opened;
    open.remove(handle);
    allowance.release();
    return found instanceof FileHandle file ? file : null;
  }

  /** Saves what the client left open. */
  @Override
  public void close() {
    for (String handle : List.copyOf(open.keySet())) {
      try {
        FileHandle file = remove(handle);
        if (file != null) {
          file.close();
        }
      } catch (VfsException e) {
        LOG.warn("A file that a dropped connection left open was not saved: {}", e.reason());
      }
    }
  }
}
