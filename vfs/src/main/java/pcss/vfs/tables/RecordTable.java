package pcss.vfs.tables;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.disk.Sql;

/** Small named values that the layers above keep in the journal, such as accounts. */
public record RecordTable(Sql sql) {
  /** One value. */
  public record Row(String key, String value, long revision) {}

  private static Row row(ResultSet row) throws SQLException {
    return new Row(row.getString(1), row.getString(2), row.getLong(3));
  }

  public @Nullable Row find(String key) throws VfsException {
    return sql.first(
        "SELECT key, value, revision FROM record WHERE key = ?", RecordTable::row, key);
  }

  public List<Row> list(String prefix, String afterKey, int limit) throws VfsException {
    // No UTF-8 text holds the byte FF, so it sorts after every key with the prefix.
    return sql.list(
        "SELECT key, value, revision FROM record"
            + " WHERE key >= ?1 AND key < ?1 || x'ff' AND key > ?2 ORDER BY key LIMIT ?3",
        RecordTable::row,
        prefix,
        afterKey,
        limit);
  }

  public void put(Row row) throws VfsException {
    sql.update("INSERT OR REPLACE INTO record VALUES (?, ?, ?)", row.key, row.value, row.revision);
  }

  public void delete(String key) throws VfsException {
    sql.update("DELETE FROM record WHERE key = ?", key);
  }
}
