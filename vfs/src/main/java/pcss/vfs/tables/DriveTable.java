package pcss.vfs.tables;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.disk.Sql;

/** One row for each user's tree. A drive's id is also the id of its root folder. */
public record DriveTable(Sql sql) {
  private static final String SELECT = "SELECT id, label, coalesce(quota, -1), used FROM drive ";

  /**
   * A drive.
   *
   * @param quota negative if there is none
   * @param used the sizes of its files outside the trash, and the lengths of its unfinished uploads
   */
  public record Row(long id, String label, long quota, long used) {
    /** Throws unless the drive can grow by {@code bytes}. It can always shrink. */
    public void requireRoom(long bytes) throws VfsException {
      if (quota >= 0 && bytes > 0 && bytes > quota - used) {
        throw new VfsException(
            Reason.QUOTA_EXCEEDED, "That would exceed the quota of " + quota + " bytes.");
      }
    }
  }

  private static Row row(ResultSet row) throws SQLException {
    return new Row(row.getLong(1), row.getString(2), row.getLong(3), row.getLong(4));
  }

  public Row get(long id) throws VfsException {
    Row row = sql.first(SELECT + "WHERE id = ?", DriveTable::row, id);
    if (row == null) {
      throw VfsException.notFound("The drive");
    }
    return row;
  }

  public List<Row> all() throws VfsException {
    return sql.list(SELECT + "ORDER BY id", DriveTable::row);
  }

  public void insert(long id, String label, @Nullable Long quota) throws VfsException {
    sql.update("INSERT INTO drive VALUES (?, ?, ?, 0)", id, label, quota);
  }

  public void setQuota(long id, @Nullable Long quota) throws VfsException {
    sql.update("UPDATE drive SET quota = ? WHERE id = ?", quota, id);
  }

  public void addUsed(long id, long bytes) throws VfsException {
    if (bytes != 0) {
      sql.update("UPDATE drive SET used = used + ? WHERE id = ?", bytes, id);
    }
  }

  public void delete(long id) throws VfsException {
    sql.update("DELETE FROM drive WHERE id = ?", id);
  }
}
