package pcss.index;

import java.io.IOException;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Storage;

/**
 * A file whose name is indexed and whose text is not yet.
 *
 * @param content the {@link Schema#content} that it was indexed with
 * @param urgency the feed position of the change that brought it; the newest is read first
 */
record Unread(Key key, long content, long urgency) {
  private static final Logger LOG = LoggerFactory.getLogger(Unread.class);

  /** Makes something of a file's bytes. */
  interface Reading<T> {
    T from(Download file) throws IOException;
  }

  /** Gives {@code otherwise} for a file that is gone, or whose stored bytes are damaged. */
  <T> T read(Storage storage, T otherwise, Reading<T> reading) throws IOException {
    try {
      Optional<Download> found = storage.drive(key.driveId()).read(key.entryId());
      if (found.isEmpty()) {
        return otherwise;
      }
      try (Download file = found.get()) {
        return reading.from(file);
      }
    } catch (VfsException e) {
      if (e.reason() == Reason.CORRUPT) {
        LOG.warn(
            "File {} of drive {} is damaged, and is found by name only",
            key.entryId(),
            key.driveId());
      } else if (e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
      return otherwise;
    }
  }
}
