package pcss.index;

import java.util.Optional;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Storage;

/** Names an entry among all drives. */
record Key(long driveId, long entryId) {
  static Key root(long driveId) {
    return new Key(driveId, driveId);
  }

  boolean isRoot() {
    return driveId == entryId;
  }

  String term() {
    return driveId + "/" + entryId;
  }

  /** The entry as it is now; empty if it is in the trash, or it or its drive is gone. */
  Optional<Entry> find(Storage storage) throws VfsException {
    try {
      return storage.drive(driveId).find(entryId);
    } catch (VfsException e) {
      if (e.reason() == Reason.NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }
}
