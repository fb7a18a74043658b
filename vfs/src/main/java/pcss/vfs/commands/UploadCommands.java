package pcss.vfs.commands;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.UploadTable;

/** Commands for resumable uploads, whose whole length counts against the quota from the start. */
public final class UploadCommands {
  private static final int MAX_UNFINISHED = 1000;

  private UploadCommands() {}

  /** Starts an upload. One of length 0 is finished at once. */
  public record CreateUpload(
      DrivePath path, long length, String metadata, @Nullable Instant modified, long expires)
      implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Manifest.requireFits(0, length);
      if (tx.tables.uploads().countUnfinished(tx.drive) >= MAX_UNFINISHED) {
        throw new VfsException(
            Reason.QUOTA_EXCEEDED,
            "A drive can have " + MAX_UNFINISHED + " unfinished uploads; finish or cancel some.");
      }
      UploadTable.Row row =
          new UploadTable.Row(tx.newId(), tx.drive, path, length, 0, expires, metadata, modified);
      tx.charge(length);
      tx.tables.uploads().insert(row);
      if (length == 0) {
        finish(tx, row, Manifest.EMPTY);
      }
      return new Outcome(row.id(), true, null);
    }
  }

  /**
   * Replaces what has arrived with more, and makes the file when that is all. The chunks must be
   * durable.
   */
  public record AdvanceUpload(long upload, long from, Manifest received, long expires)
      implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      UploadTable.Row row = tx.tables.uploads().require(tx.drive, upload);
      row.requireAt(from);
      if (received.size() <= from || received.size() > row.length()) {
        throw new VfsException(Reason.INVALID, "An upload must grow, and only up to its length.");
      }
      tx.tables.uploads().advance(upload, received.size(), expires);
      if (received.size() == row.length()) {
        finish(tx, row, received);
      } else {
        tx.tables.contents().put(upload, received);
      }
      return Outcome.DONE;
    }
  }

  private static void finish(Transaction tx, UploadTable.Row row, Manifest content)
      throws VfsException {
    tx.tables.contents().delete(row.id());
    tx.charge(-row.length());
    tx.putFile(
        tx.resolveMakingFolders(row.path(), Resolver.Last.NEW_TARGET), content, row.modified());
  }

  /** Drops an upload. The file of a finished one stays. */
  public record CancelUpload(long upload) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      drop(tx, tx.tables.uploads().require(tx.drive, upload));
      return Outcome.DONE;
    }
  }

  /** Drops up to {@code limit} uploads whose time is up. */
  public record ExpireUploads(int limit) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      for (UploadTable.Row row : tx.tables.uploads().expiredBy(tx.drive, tx.time, limit)) {
        drop(tx, row);
      }
      return Outcome.DONE;
    }
  }

  static void drop(Transaction tx, UploadTable.Row row) throws VfsException {
    if (!row.isFinished()) {
      tx.charge(-row.length());
    }
    tx.tables.uploads().delete(row);
  }
}
