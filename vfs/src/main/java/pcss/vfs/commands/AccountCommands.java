package pcss.vfs.commands;

import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.RecordTable;
import pcss.vfs.tables.Tables;
import pcss.vfs.tables.TrashTable;
import pcss.vfs.tables.UploadTable;

/** Commands for drives as a whole, and for the records that accounts are kept in. */
public final class AccountCommands {
  private AccountCommands() {}

  private interface AccountCommand extends Command {
    @Override
    default Reach reach() {
      return Reach.ACCOUNTS;
    }
  }

  /** Makes an empty drive. The label names it in reports and exports. */
  public record CreateDrive(String label, @Nullable Long quota) implements AccountCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      requireQuota(quota);
      long id = tx.newId();
      Node root =
          new Node(
              Node.ROOTS,
              Long.toString(id),
              id,
              id,
              Entry.Type.FOLDER,
              0,
              Transaction.FOLDER_MODE,
              tx.time,
              tx.time,
              0,
              null);
      tx.tables.drives().insert(id, label, quota);
      tx.tables.entries().insert(root);
      return Outcome.created(root);
    }
  }

  /** Sets or lifts the quota. A drive may be left over it. */
  public record SetQuota(@Nullable Long quota) implements AccountCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      requireQuota(quota);
      tx.tables.drives().setQuota(tx.tables.drives().get(tx.drive).id(), quota);
      return Outcome.DONE;
    }
  }

  private static void requireQuota(@Nullable Long quota) throws VfsException {
    if (quota != null && quota < 0) {
      throw new VfsException(Reason.INVALID, "A quota cannot be negative.");
    }
  }

  /** Deletes a drive for good, with its history. */
  public record DeleteDrive() implements AccountCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Tables tables = tx.tables;
      Node root = tables.entries().root(tx.drive);
      for (UploadTable.Row upload :
          tables.uploads().expiredBy(tx.drive, Long.MAX_VALUE, Integer.MAX_VALUE)) {
        tables.uploads().delete(upload);
      }
      List<TrashTable.Row> items = tables.trash().oldest(tx.drive, 1000);
      while (!items.isEmpty()) {
        new HistoryCommands.Forget(List.of(), items.stream().map(TrashTable.Row::id).toList())
            .apply(tx);
        items = tables.trash().oldest(tx.drive, 1000);
      }
      tables.entries().doom(root.id());
      tables.drives().delete(tx.drive);
      tx.changed(root);
      return Outcome.DONE;
    }
  }

  /** Sets or deletes one record, if it still has the expected revision; 0 stands for absent. */
  public record RecordEdit(String key, long expectedRevision, @Nullable String value) {}

  /** Makes all of the edits or none. */
  public record UpdateRecords(List<RecordEdit> edits) implements AccountCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      RecordTable records = tx.tables.records();
      long revision = tx.newId();
      for (RecordEdit edit : edits) {
        RecordTable.Row old = records.find(edit.key);
        if ((old == null ? 0 : old.revision()) != edit.expectedRevision) {
          throw new VfsException(Reason.CONFLICT, "Someone else changed that first; try again.");
        }
        if (edit.value == null) {
          records.delete(edit.key);
        } else {
          records.put(new RecordTable.Row(edit.key, edit.value, revision));
        }
      }
      return Outcome.DONE;
    }
  }
}
