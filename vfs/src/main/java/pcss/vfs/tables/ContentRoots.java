package pcss.vfs.tables;

import java.util.function.Consumer;
import java.util.function.LongPredicate;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.Collector;
import pcss.vfs.disk.Sql;

/**
 * The chunks that one snapshot of the namespace uses, for a collection. Closes the snapshot.
 *
 * @param surplus the contents that this store need not keep
 */
public record ContentRoots(Sql snapshot, LongPredicate surplus, Finish finish)
    implements Collector.Roots {
  /**
   * Names any other chunks in use, and makes the snapshot's state durable: it may show a deletion
   * that a crash would undo.
   */
  public interface Finish {
    void run(Consumer<ChunkId> chunk) throws VfsException;
  }

  @Override
  public void forEach(Consumer<ChunkId> chunk) throws VfsException {
    new ContentTable(snapshot).forEachChunk(surplus, chunk);
    finish.run(chunk);
  }

  @Override
  public void close() throws VfsException {
    snapshot.close();
  }
}
