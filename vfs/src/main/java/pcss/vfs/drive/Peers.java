package pcss.vfs.drive;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.replica.OtherNodes;

/** The other nodes, once there are any. */
final class Peers {
  private volatile @Nullable OtherNodes nodes;

  void attach(OtherNodes attached) {
    nodes = attached;
  }

  @Nullable OtherNodes nodes() {
    return nodes;
  }

  /** Waits for {@link OtherNodes#fetch}. */
  static byte[] await(CompletableFuture<byte[]> chunk) throws VfsException {
    try {
      return chunk.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof VfsException known
          ? known
          : new VfsException(Reason.UNAVAILABLE, "No node sent this content in time.", e);
    }
  }

  /** Replaces a damaged chunk with another node's copy, and returns whether that worked. */
  boolean heal(ChunkStore store, ChunkId chunk) {
    OtherNodes others = nodes;
    try {
      if (others != null) {
        store.replace(await(others.fetch(0, chunk, false)));
      }
      return others != null;
    } catch (VfsException e) {
      return false;
    }
  }
}
