package pcss.vfs.drive;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.chunks.Lease;

/** This node's chunks and contents, as replication needs them. Thread-safe. */
public final class Holdings {
  public static final int MAX_CHUNK_BYTES = ChunkStore.MAX_CHUNK_BYTES;

  private static final int PAGE = 2000;

  private final Backend backend;
  private final ChunkStore chunks;
  private final Scrub scrub;

  Holdings(Backend backend, Scrub scrub) {
    this.backend = backend;
    this.chunks = backend.chunks();
    this.scrub = scrub;
  }

  /** The checked chunk, or null. One that is damaged is noted, to be replaced. */
  public byte @Nullable [] read(ChunkId chunk) throws VfsException {
    try {
      return chunks.read(chunk);
    } catch (VfsException e) {
      if (e.reason() != Reason.CORRUPT) {
        throw e;
      }
      if (chunks.contains(chunk)) {
        scrub.noteDamaged(chunk);
      }
      return null;
    }
  }

  /** Stores a chunk, which is durable after {@link #sync}. */
  public void put(byte[] bytes) throws VfsException {
    backend.volume().requireRoom(bytes.length);
    try (Lease lease = chunks.leases().open()) {
      chunks.put(lease, bytes, bytes.length);
    }
  }

  /** Whether a chunk is stored here. If it is, no collection that has begun will drop it. */
  public boolean pin(ChunkId chunk) throws VfsException {
    return chunks.pin(chunk);
  }

  public void sync() throws VfsException {
    backend.volume().requireSound();
    chunks.sync();
  }

  /** The room for new content; none on a disk that has failed. */
  public long freeBytes() {
    try {
      backend.volume().requireSound();
      return backend.volume().freeBytes();
    } catch (VfsException e) {
      return 0;
    }
  }

  /** Names the chunks that this node's open files and transfers need. */
  public void forEachLeased(Consumer<ChunkId> chunk) {
    chunks.leases().forEachHeld(chunk);
  }

  /**
   * The next ids of the contents of files, versions and trash. A content never changes, and a later
   * one has a higher id.
   */
  public List<Long> contentsAfter(long id, int limit) throws VfsException {
    return backend.namespace().read(tables -> tables.contents().idsAfter(id, limit));
  }

  /** Takes some contents' ids, in order. */
  public interface Page {
    void take(List<Long> contents) throws IOException;
  }

  /** Goes through {@link #contentsAfter} up to an id, holding no transaction open meanwhile. */
  public void forEachPage(long after, long upTo, Page page) throws VfsException {
    for (long at = after; at < upTo; ) {
      at = nextPage(at, upTo, page);
    }
  }

  /** One step of {@link #forEachPage}. Returns how far it has come. */
  public long nextPage(long after, long upTo, Page page) throws VfsException {
    List<Long> ids = contentsAfter(after, PAGE);
    try {
      page.take(ids.stream().filter(id -> id <= upTo).toList());
    } catch (IOException e) {
      throw Failures.of(e);
    }
    return ids.size() < PAGE ? upTo : Math.min(upTo, ids.get(PAGE - 1));
  }

  /** No content has a higher id yet. */
  public long lastContent() throws VfsException {
    return backend.namespace().read(tables -> tables.journal().lastId());
  }

  /** The chunks of a content; empty if there is no such content. */
  public Optional<Iterable<ChunkId>> chunksOf(long content) throws VfsException {
    return backend.namespace().read(tables -> tables.contents().find(content)).map(list -> list);
  }

  /** Whether the store knows a chunk. Its bytes are not looked at. */
  public boolean contains(ChunkId chunk) throws VfsException {
    return chunks.contains(chunk);
  }

  public void collectSoon() {
    backend.garbageMade().run();
  }
}
