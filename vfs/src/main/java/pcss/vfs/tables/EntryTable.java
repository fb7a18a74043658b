package pcss.vfs.tables;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.disk.Sql;

/** Files, folders and links, stored in the order in which a folder lists them. */
public record EntryTable(Sql sql) {
  private static final String SELECT =
      "SELECT id, drive, type, size, mode, modified, accessed, content, target, name, parent"
          + " FROM entry ";

  /**
   * Where an entry hangs.
   *
   * @param top its highest ancestor: a root, an item in the trash, or something doomed
   * @param below its path from there
   */
  public record Lineage(Node top, DrivePath below) {
    public boolean isLive() {
      return top.parent() == Node.ROOTS;
    }
  }

  /** How much there is below a folder. */
  public record Totals(long entries, long files, long bytes) {}

  private static Node node(ResultSet row) throws SQLException, VfsException {
    return node(row, row.getLong(11), row.getString(10));
  }

  /** Each column costs a native call, so what the caller already knows is not read. */
  private static Node node(ResultSet row, long parent, String name)
      throws SQLException, VfsException {
    Entry.Type type = Schema.type(row.getInt(3));
    return new Node(
        parent,
        name,
        row.getLong(1),
        row.getLong(2),
        type,
        row.getLong(4),
        row.getInt(5),
        row.getLong(6),
        row.getLong(7),
        row.getLong(8),
        type == Entry.Type.LINK ? row.getString(9) : null);
  }

  public @Nullable Node child(long parent, String name) throws VfsException {
    return sql.first(
        SELECT + "WHERE parent = ? AND name = ?", row -> node(row, parent, name), parent, name);
  }

  public @Nullable Node byId(long id) throws VfsException {
    return sql.first(SELECT + "WHERE id = ?", EntryTable::node, id);
  }

  public Node root(long drive) throws VfsException {
    Node root = child(Node.ROOTS, Long.toString(drive));
    if (root == null) {
      throw VfsException.notFound("The drive");
    }
    return root;
  }

  public List<Node> children(long parent, String afterName, int limit) throws VfsException {
    return sql.list(
        SELECT + "WHERE parent = ? AND name > ? ORDER BY name LIMIT ?",
        row -> node(row, parent, row.getString(10)),
        parent,
        afterName,
        limit);
  }

  /** Looks at one entry. */
  public interface Visitor {
    void visit(Node node) throws VfsException;
  }

  public void forEach(Visitor visitor) throws VfsException {
    sql.forEach(SELECT, row -> visitor.visit(node(row)));
  }

  public Lineage lineage(Node node) throws VfsException {
    Deque<String> names = new ArrayDeque<>();
    Set<Long> seen = new HashSet<>();
    Node top = node;
    while (top.parent() > 0) {
      names.push(top.name());
      top = byId(top.parent());
      if (top == null || !seen.add(top.id())) {
        throw new VfsException(Reason.CORRUPT, "The folder of " + node.name() + " is missing.");
      }
    }
    DrivePath below = DrivePath.ROOT;
    for (String name : names) {
      below = below.child(name);
    }
    return new Lineage(top, below);
  }

  /** A file's size, or the total of the files below a folder. */
  public Totals totals(Node node) throws VfsException {
    if (!node.isFolder()) {
      return node.isFile() ? new Totals(1, 1, node.size()) : new Totals(1, 0, 0);
    }
    return requireNonNull(
        sql.first(
            """
            WITH RECURSIVE below(id, type, size) AS (
              SELECT ?, 1, 0 UNION ALL
              SELECT e.id, e.type, e.size FROM below b JOIN entry e ON e.parent = b.id
              WHERE b.type = 1)
            SELECT count(*), sum(type = 0), sum(size * (type = 0)) FROM below
            """,
            row -> new Totals(row.getLong(1), row.getLong(2), row.getLong(3)),
            node.id()));
  }

  public void insert(Node node) throws VfsException {
    sql.update(
        "INSERT INTO entry VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        node.parent(),
        node.name(),
        node.id(),
        node.drive(),
        Schema.code(node.type()),
        node.size(),
        node.mode(),
        node.modified(),
        node.accessed(),
        node.content(),
        node.target());
  }

  /** Saves a node's content, mode and times. */
  public void update(Node node) throws VfsException {
    sql.update(
        "UPDATE entry SET size = ?, mode = ?, modified = ?, accessed = ?, content = ?"
            + " WHERE parent = ? AND name = ?",
        node.size(),
        node.mode(),
        node.modified(),
        node.accessed(),
        node.content(),
        node.parent(),
        node.name());
  }

  public void touch(long folder, long time) throws VfsException {
    sql.update("UPDATE entry SET modified = ? WHERE id = ?", time, folder);
  }

  @CanIgnoreReturnValue
  public Node move(Node node, long parent, String name) throws VfsException {
    sql.update("UPDATE entry SET parent = ?, name = ? WHERE id = ?", parent, name, node.id());
    return node.movedTo(parent, name);
  }

  /** Hands an entry and all below it to the reaper. */
  public void doom(long id) throws VfsException {
    sql.update("UPDATE entry SET parent = ?, name = id WHERE id = ?", Node.DOOMED, id);
  }

  public void delete(Node node) throws VfsException {
    sql.update("DELETE FROM entry WHERE parent = ? AND name = ?", node.parent(), node.name());
  }
}
