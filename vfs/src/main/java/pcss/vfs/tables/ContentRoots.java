package pcss.vfs.tables;

import java.util.function.Consumer;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.Collector;
import pcss.vfs.disk.Sql;

/** The chunks that one snapshot of the namespace uses, for a collection. Closes the snapshot. */
public record ContentRoots(Sql snapshot, Durability durability) implements Collector.Roots {
  /** Makes the snapshot's state durable: it may show a deletion that a crash would undo. */
  public interface Durability {
    void sync() throws VfsException;
  }

  @Override
  public void forEach(Consumer<ChunkId> chunk) throws VfsException {
    new ContentTable(snapshot).forEachChunk(chunk);
    durability.sync();
  }

  @Override
  public void close() throws VfsException {
    snapshot.close();
  }
}
