package pcss.vfs.replica;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** The content side of the cluster. */
public interface OtherNodes {
  /** The copies of one writer's chunks. For one thread at a time. */
  interface Spread {
    /** Starts to copy a chunk that is stored here. It waits only to bound what is on its way. */
    void add(ChunkId chunk, byte[] bytes, int length) throws VfsException;

    /**
     * Returns when a majority of the copies of each chunk, this node's among them, are synced and
     * pinned against any collection that has begun.
     */
    void secure(Iterable<ChunkId> chunks) throws VfsException;
  }

  Spread spread();

  /**
   * A checked chunk from elsewhere, with a time limit.
   *
   * @param content the id of a content that has this chunk, or 0
   * @param keep false for a read that should leave no trace in any cache
   */
  CompletableFuture<byte[]> fetch(long content, ChunkId chunk, boolean keep);

  /** Names the chunks that open files and transfers need on the nodes that answer. */
  void forEachLeased(Consumer<ChunkId> chunk);

  /**
   * Begins a collection. While it runs, this node vouches for no copy.
   *
   * @return the contents whose chunks this node may let go, as enough others have verified theirs
   */
  LongPredicate startCollection() throws VfsException;

  /** Follows each {@link #startCollection}, even one that failed. */
  void endCollection(boolean droppedChunks);
}
