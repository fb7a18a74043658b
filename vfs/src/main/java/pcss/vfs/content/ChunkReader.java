package pcss.vfs.content;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;

/**
 * Reads for one handle or download, on one thread at a time. It keeps its last few chunks, so that
 * small reads load each chunk once, and loads ahead of a reader that moves forward. The cache is
 * softly held: a thousand idle handles must not pin a thousand buffers.
 */
public final class ChunkReader {
  /** The most chunks that are asked of other nodes ahead of a reader. */
  public static final int FAR_AHEAD = 16;

  private static final int AHEAD = 3;
  private static final int KEPT = AHEAD + 2;
  private static final int HOLE_STEP = 64 << 10;

  private final ChunkSource store;
  private final Executor readAhead;
  private final Map<ChunkId, SoftReference<FutureTask<byte[]>>> recent = new LinkedHashMap<>();
  private int lastExtent = -2;

  /** Where the reader began to move forward, and the last extent that has been announced since. */
  private int runStart;

  private int expected;
  private int lastFar = -1;

  /** {@code readAhead} may drop tasks; the reader then loads the chunk itself. */
  public ChunkReader(ChunkSource store, Executor readAhead) {
    this.store = store;
    this.readAhead = readAhead;
  }

  /** Up to {@code limit} checked bytes, within one extent. Empty at the end of the content. */
  public ByteBuffer next(Manifest content, long position, int limit) throws VfsException {
    if (position >= content.size()) {
      return ByteBuffer.allocate(0);
    }
    int extent = content.extentAt(position);
    if (extent == lastExtent + 1) {
      expectAhead(content, extent);
      loadAhead(content, extent);
    } else if (extent != lastExtent) {
      runStart = extent;
      expected = extent;
    }
    lastExtent = extent;
    long offset = position - content.start(extent);
    int count = (int) Math.min(limit, content.length(extent) - offset);
    ChunkId chunk = content.chunk(extent);
    if (chunk == null) {
      return ByteBuffer.allocate(Math.min(count, HOLE_STEP));
    }
    return ByteBuffer.wrap(load(chunk, (int) content.length(extent))).slice((int) offset, count);
  }

  /** Fills {@code target} from {@code position}, stopping only at the end of the content. */
  public void read(Manifest content, long position, ByteBuffer target) throws VfsException {
    while (target.hasRemaining() && position < content.size()) {
      ByteBuffer part = next(content, position, target.remaining());
      position += part.remaining();
      target.put(part);
    }
  }

  /** The further a reader has come, the further ahead its chunks are fetched. */
  private void expectAhead(Manifest content, int extent) throws VfsException {
    int last =
        Math.min(extent + Math.min(FAR_AHEAD, 4 * (extent - runStart)), content.extents() - 1);
    for (; expected < last; expected++) {
      ChunkId chunk = content.chunk(expected + 1);
      if (chunk != null && store.expect(chunk)) {
        lastFar = expected + 1;
      }
    }
  }

  private void loadAhead(Manifest content, int extent) {
    // A thread that waited for the network here would hold up every other reader's loading.
    if (extent <= lastFar) {
      return;
    }
    for (int i = extent + 1; i <= extent + AHEAD && i < content.extents(); i++) {
      ChunkId chunk = content.chunk(i);
      if (chunk != null && !recent.containsKey(chunk)) {
        readAhead.execute(task(chunk));
      }
    }
  }

  private FutureTask<byte[]> task(ChunkId chunk) {
    SoftReference<FutureTask<byte[]>> kept = recent.get(chunk);
    FutureTask<byte[]> task = kept == null ? null : kept.get();
    if (task == null) {
      task = new FutureTask<>(() -> store.read(chunk));
      recent.put(chunk, new SoftReference<>(task));
      if (recent.size() > KEPT) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return task;
  }

  byte[] load(ChunkId chunk, int length) throws VfsException {
    FutureTask<byte[]> task = task(chunk);
    task.run();
    if (!task.isDone()) {
      helpAhead(task);
    }
    byte[] bytes;
    try {
      bytes = task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      bytes = store.read(chunk);
    } catch (ExecutionException e) {
      recent.remove(chunk);
      throw e.getCause() instanceof VfsException known
          ? known
          : new VfsException(Reason.UNAVAILABLE, "The server could not read a chunk.", e);
    }
    if (bytes.length != length) {
      throw new VfsException(Reason.CORRUPT, "a chunk has the wrong length");
    }
    return bytes;
  }

  /** Loads a later chunk while another thread is still busy with the one that is needed. */
  private void helpAhead(FutureTask<byte[]> needed) {
    for (SoftReference<FutureTask<byte[]>> kept : recent.values()) {
      FutureTask<byte[]> task = kept.get();
      if (task != null && !needed.isDone()) {
        task.run();
      }
    }
  }
}
