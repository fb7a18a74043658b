package pcss.vfs.drive;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.content.ChunkSource;
import pcss.vfs.replica.OtherNodes;

/** One reader's chunks: from this node's store if it has them sound, and else from the others. */
final class Reading implements ChunkSource {
  private static final Logger LOG = LoggerFactory.getLogger(Reading.class);

  private final Backend backend;
  private final long content;
  private final boolean keep;

  /** The chunks on their way. They are softly held, as an idle handle may never read them. */
  @GuardedBy("this")
  private final Map<ChunkId, SoftReference<CompletableFuture<byte[]>>> coming =
      new LinkedHashMap<>();

  /** The parameters are those of {@link OtherNodes#fetch}. */
  Reading(Backend backend, long content, boolean keep) {
    this.backend = backend;
    this.content = content;
    this.keep = keep;
  }

  @Override
  public byte[] read(ChunkId chunk) throws VfsException {
    try {
      return backend.chunks().read(chunk);
    } catch (VfsException e) {
      OtherNodes others = backend.peers().nodes();
      if (others == null || e.reason() != Reason.CORRUPT) {
        throw e;
      }
      CompletableFuture<byte[]> early = take(chunk);
      byte[] bytes =
          Peers.await(
              early == null || early.isCompletedExceptionally()
                  ? others.fetch(content, chunk, keep)
                  : early);
      replaceIfDamaged(chunk, bytes);
      return bytes;
    }
  }

  private void replaceIfDamaged(ChunkId chunk, byte[] bytes) {
    try {
      if (backend.chunks().contains(chunk)) {
        backend.chunks().replace(bytes);
      }
    } catch (VfsException e) {
      LOG.warn("A damaged chunk could not be replaced: {}", e.getMessage());
    }
  }

  private synchronized @Nullable CompletableFuture<byte[]> take(ChunkId chunk) {
    SoftReference<CompletableFuture<byte[]>> early = coming.remove(chunk);
    return early == null ? null : early.get();
  }

  @Override
  public synchronized boolean expect(ChunkId chunk) throws VfsException {
    OtherNodes others = backend.peers().nodes();
    if (others == null || backend.chunks().contains(chunk)) {
      return false;
    }
    coming.computeIfAbsent(chunk, id -> new SoftReference<>(others.fetch(content, id, keep)));
    if (coming.size() > ChunkReader.FAR_AHEAD + 1) {
      coming.remove(coming.keySet().iterator().next());
    }
    return true;
  }
}
