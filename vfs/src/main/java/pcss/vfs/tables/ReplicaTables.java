package pcss.vfs.tables;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.disk.Sql;
import pcss.vfs.replica.Position;

/** What a namespace holds only while it follows a shared log. */
public record ReplicaTables(Sql sql) {
  public void create() throws VfsException {
    sql.run(
        "CREATE TABLE replica(term INTEGER NOT NULL, position INTEGER NOT NULL,"
            + " fence INTEGER NOT NULL)");
    sql.run("INSERT INTO replica VALUES (0, -1, -1)");
    sql.run(
        "CREATE TABLE receipt(position INTEGER PRIMARY KEY, request INTEGER NOT NULL UNIQUE,"
            + " result BLOB NOT NULL)");
  }

  public void drop() throws VfsException {
    sql.run("DROP TABLE IF EXISTS replica");
    sql.run("DROP TABLE IF EXISTS receipt");
  }

  public boolean exist() throws VfsException {
    return sql.number("SELECT count(*) FROM sqlite_schema WHERE name = 'replica'") != 0;
  }

  /** The last entry applied. */
  public Position position() throws VfsException {
    return requireNonNull(
        sql.first(
            "SELECT term, position FROM replica",
            row -> new Position(row.getLong(1), row.getLong(2))));
  }

  public void setPosition(Position position) throws VfsException {
    sql.update("UPDATE replica SET term = ?, position = ?", position.term(), position.index());
  }

  /** The index at which a node last began a collection. */
  public long fence() throws VfsException {
    return sql.number("SELECT fence FROM replica");
  }

  public void setFence(long index) throws VfsException {
    sql.update("UPDATE replica SET fence = ?", index);
  }

  public byte @Nullable [] receipt(long request) throws VfsException {
    return sql.first(
        "SELECT result FROM receipt WHERE request = ?", row -> row.getBytes(1), request);
  }

  public void addReceipt(long index, long request, byte[] result) throws VfsException {
    sql.update("INSERT INTO receipt VALUES (?, ?, ?)", index, request, result);
  }

  public void dropReceipt(long request) throws VfsException {
    sql.update("DELETE FROM receipt WHERE request = ?", request);
  }

  public void dropReceiptsBefore(long index) throws VfsException {
    sql.update("DELETE FROM receipt WHERE position < ?", index);
  }
}
