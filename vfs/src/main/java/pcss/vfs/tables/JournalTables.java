package pcss.vfs.tables;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Change;
import pcss.vfs.VfsException;
import pcss.vfs.disk.Sql;

/** What the journal keeps for itself: the last id, the change feed, and recent outcomes. */
public record JournalTables(Sql sql) {
  public String storageId() throws VfsException {
    return requireNonNull(
        sql.first("SELECT value FROM meta WHERE key = 'id'", row -> row.getString(1)));
  }

  /** No command or row has a higher id. */
  public long lastId() throws VfsException {
    return sql.number("SELECT value FROM meta WHERE key = 'last id'");
  }

  public void setLastId(long id) throws VfsException {
    sql.update("UPDATE meta SET value = ? WHERE key = 'last id'", id);
  }

  public byte @Nullable [] outcomeOf(long command) throws VfsException {
    return sql.first(
        "SELECT outcome FROM applied WHERE command = ?", row -> row.getBytes(1), command);
  }

  public void addOutcome(long command, byte[] outcome) throws VfsException {
    sql.update("INSERT INTO applied VALUES (?, ?)", command, outcome);
  }

  /** The id of the {@code count}th oldest remembered command, or 0 if there are fewer. */
  public long oldestCommand(int count) throws VfsException {
    return sql.number("SELECT command FROM applied ORDER BY command LIMIT 1 OFFSET ?", count - 1);
  }

  public void addChange(long drive, long entry) throws VfsException {
    sql.update("INSERT INTO change(drive, entry) VALUES (?, ?)", drive, entry);
  }

  public long firstChange() throws VfsException {
    return sql.number("SELECT min(position) FROM change");
  }

  public long lastChange() throws VfsException {
    return sql.number("SELECT max(position) FROM change");
  }

  public List<Change> changes(long after, long upTo, int limit) throws VfsException {
    return sql.list(
        "SELECT position, drive, entry FROM change WHERE position > ? AND position <= ?"
            + " ORDER BY position LIMIT ?",
        row -> new Change(row.getLong(1), row.getLong(2), row.getLong(3)),
        after,
        upTo,
        limit);
  }

  /** Forgets old changes and outcomes. The last change stays, since the next counts on from it. */
  public void trim(long changesUpTo, long commandsUpTo) throws VfsException {
    sql.update("DELETE FROM change WHERE position <= ?", Math.min(changesUpTo, lastChange() - 1));
    sql.update("DELETE FROM applied WHERE command <= ?", commandsUpTo);
  }
}
