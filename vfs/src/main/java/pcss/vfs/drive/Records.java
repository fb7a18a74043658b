package pcss.vfs.drive;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.commands.AccountCommands;
import pcss.vfs.commands.Envelope;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.RecordTable;

/** Small named values that are as safe as the tree itself, such as accounts. */
public final class Records {
  /** A value, with a revision that changes whenever it is set. */
  public record Item(String key, String value, long revision) {}

  /**
   * Sets a value, or deletes it if {@code value} is null.
   *
   * @param expectedRevision the revision that the key must still have; 0 if it must be absent
   */
  public record Edit(String key, long expectedRevision, @Nullable String value) {}

  private final Namespace namespace;

  Records(Namespace namespace) {
    this.namespace = namespace;
  }

  public Optional<Item> get(String key) throws VfsException {
    return namespace
        .read(tables -> Optional.ofNullable(tables.records().find(key)))
        .map(Records::item);
  }

  /** The items whose keys start with {@code prefix} and sort after {@code afterKey}, in order. */
  public List<Item> list(String prefix, String afterKey, int limit) throws VfsException {
    return namespace.read(tables -> tables.records().list(prefix, afterKey, limit)).stream()
        .map(Records::item)
        .toList();
  }

  /** Every item whose key starts with {@code prefix}, in order. */
  public List<Item> all(String prefix) throws VfsException {
    return list(prefix, "", Integer.MAX_VALUE);
  }

  private static Item item(RecordTable.Row row) {
    return new Item(row.key(), row.value(), row.revision());
  }

  /** Makes all of the edits, or throws {@code CONFLICT} and makes none. */
  public void update(List<Edit> edits) throws VfsException {
    namespace.execute(
        Envelope.NO_DRIVE,
        new AccountCommands.UpdateRecords(
            edits.stream()
                .map(
                    edit ->
                        new AccountCommands.RecordEdit(edit.key, edit.expectedRevision, edit.value))
                .toList()));
  }

  /** Grows with every update while this storage is open, and costs one read of memory. */
  public long revision() {
    return namespace.accountGeneration();
  }
}
