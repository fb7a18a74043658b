package pcss.vfs.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.content.Manifest;
import pcss.vfs.disk.Sql;

/**
 * The chunk list of each content. A row has exactly one owner: a file, a version or an unfinished
 * upload. Empty content has an id but no row.
 */
public record ContentTable(Sql sql) {
  /** Looks at one content. */
  public interface Visitor {
    void visit(long id, byte[] manifest) throws VfsException;
  }

  /** The manifest of a content whose owner gives its size. */
  public Manifest load(long id, long size) throws VfsException {
    byte[] bytes = encoded(id);
    Manifest manifest = bytes == null ? Manifest.EMPTY : Manifest.decode(bytes);
    if (manifest.size() != size) {
      throw new VfsException(Reason.CORRUPT, "its list of chunks does not match its size");
    }
    return manifest;
  }

  public Optional<Manifest> find(long id) throws VfsException {
    byte[] bytes = encoded(id);
    return bytes == null ? Optional.empty() : Optional.of(Manifest.decode(bytes));
  }

  /** Leaves out unfinished uploads, whose rows change. */
  public List<Long> idsAfter(long id, int limit) throws VfsException {
    return sql.list(
        "SELECT id FROM content WHERE id > ? AND id NOT IN (SELECT id FROM upload)"
            + " ORDER BY id LIMIT ?",
        row -> row.getLong(1),
        id,
        limit);
  }

  /** Whether a content has exactly these chunks. */
  public boolean is(long id, Manifest manifest) throws VfsException {
    return Arrays.equals(encoded(id), manifest.size() == 0 ? null : manifest.encode());
  }

  private byte @Nullable [] encoded(long id) throws VfsException {
    return sql.first("SELECT manifest FROM content WHERE id = ?", row -> row.getBytes(1), id);
  }

  public void forEach(Visitor visitor) throws VfsException {
    sql.forEach(
        "SELECT id, manifest FROM content", row -> visitor.visit(row.getLong(1), row.getBytes(2)));
  }

  /** Names every chunk in use, or throws if any list is unreadable and so might name more. */
  public void forEachChunk(LongPredicate except, Consumer<ChunkId> chunk) throws VfsException {
    forEach(
        (id, manifest) -> {
          try {
            if (!except.test(id)) {
              Manifest.decode(manifest).forEach(chunk);
            }
          } catch (VfsException e) {
            throw new VfsException(
                Reason.CORRUPT, "A file's list of chunks is damaged; pcss fsck names it.", e);
          }
        });
  }

  public void put(long id, Manifest manifest) throws VfsException {
    if (manifest.size() > 0) {
      sql.update("INSERT OR REPLACE INTO content VALUES (?, ?)", id, manifest.encode());
    }
  }

  public void copy(long from, long to) throws VfsException {
    sql.update("INSERT INTO content SELECT ?, manifest FROM content WHERE id = ?", to, from);
  }

  public void delete(long id) throws VfsException {
    sql.update("DELETE FROM content WHERE id = ?", id);
  }
}
