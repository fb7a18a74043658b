package pcss.vfs.tables;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.disk.Sql;

/**
 * One row for each user's tree, and each tree of derived content. A drive's id is also the id of
 * its root folder.
 */
public record DriveTable(Sql sql) {
  private static final String SELECT = "SELECT id, label, coalesce(quota, -1), used FROM drive ";

  /**
   * A drive.
   *
   * @param quota negative if there is none
   * @param used the sizes of its files outside the trash, and the lengths of its unfinished uploads
   */
  public record Row(long id, String label, long quota, long used) {
    /** Starts the label of a drive of derived content, and no user's name. */
    public static final String DERIVED = ".";

    public boolean isDerived() {
      return label.startsWith(DERIVED);
    }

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

  public Optional<Row> find(long id) throws VfsException {
    return Optional.ofNullable(sql.first(SELECT + "WHERE id = ?", DriveTable::row, id));
  }

  public Row get(long id) throws VfsException {
    return find(id).orElseThrow(() -> VfsException.notFound("The drive"));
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
