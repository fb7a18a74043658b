package pcss.vfs.chunks;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.disk.Closer;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.Volume;

/** Stores each distinct chunk once, and checks it against its name on every read. Thread-safe. */
public final class ChunkStore implements Closeable {
  public static final int MAX_CHUNK_BYTES = 1 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(ChunkStore.class);

  /** Bounds the memory of the index, and the work of the next start after a crash. */
  private static final int UNSAVED_LIMIT = 8192;

  final Packs packs;
  final ChunkIndex index;
  private final @Nullable PackWriter writer;
  private final Executor background;
  private final Leases leases = new Leases();
  private final Object appending = new Object();
  private final Object saving = new Object();
  private final AtomicBoolean saveQueued = new AtomicBoolean();

  private ChunkStore(
      Packs packs, ChunkIndex index, @Nullable PackWriter writer, Executor background) {
    this.packs = packs;
    this.index = index;
    this.writer = writer;
    this.background = background;
  }

  /**
   * Opens the store of a directory whose lock the caller holds.
   *
   * @param background syncs full packs while an upload goes on
   */
  public static ChunkStore open(DataDirectory directory, Volume volume, Executor background)
      throws IOException {
    try (Closer closer = new Closer()) {
      Packs packs = closer.add(new Packs(volume.disk(), directory.packs()));
      ChunkIndex index = closer.add(ChunkIndex.open(directory.chunkIndex(), volume));
      long last = Recovery.repair(packs, index);
      closer.release();
      return new ChunkStore(packs, index, new PackWriter(packs, volume, last + 1), background);
    }
  }

  /** Opens a store beside its server. It has all that was stored before this call. */
  public static ChunkStore openToRead(DataDirectory directory, Disk disk) throws IOException {
    try (Closer closer = new Closer()) {
      Packs packs = closer.add(new Packs(disk, directory.packs()));
      ChunkIndex index = closer.add(ChunkIndex.openToRead(directory.chunkIndex()));
      Recovery.catchUp(packs, index);
      closer.release();
      return new ChunkStore(packs, index, null, Runnable::run);
    }
  }

  public Leases leases() {
    return leases;
  }

  /**
   * Stores the first {@code length} bytes. They are durable after {@link #sync}, and safe from
   * collection while {@code lease} is open. A copy that is already here is compared first, so
   * uploading a file again repairs every file that shares a damaged chunk with it.
   */
  public ChunkId put(Lease lease, byte[] bytes, int length) throws VfsException {
    ChunkId id = ChunkId.of(bytes, length);
    lease.add(id);
    if (!holds(id, bytes, length)) {
      append(id, bytes, length);
    }
    return id;
  }

  /** Stores a sound copy of a chunk durably, in place of one that is damaged. */
  public void replace(byte[] bytes) throws VfsException {
    try (Lease lease = leases.open()) {
      put(lease, bytes, bytes.length);
      sync();
    }
  }

  /** As {@link #contains}, and a collection that has begun will keep the chunk. */
  public boolean pin(ChunkId id) throws VfsException {
    leases.touch(id);
    return contains(id);
  }

  private boolean holds(ChunkId id, byte[] bytes, int length) throws VfsException {
    Location location = index.find(id);
    try {
      byte[] stored = location == null ? null : packs.read(location);
      return stored != null && Arrays.equals(stored, 0, stored.length, bytes, 0, length);
    } catch (IOException unreadable) {
      return false;
    }
  }

  void append(ChunkId id, byte[] bytes, int length) throws VfsException {
    Location location;
    synchronized (appending) {
      try {
        location = writer().append(id, bytes, length);
      } catch (IOException e) {
        throw Failures.of(e);
      }
      index.put(id, location);
    }
    boolean due = location.offset() == 0 || index.unsavedCount() >= UNSAVED_LIMIT;
    if (due && saveQueued.compareAndSet(false, true)) {
      background.execute(
          () -> {
            saveQueued.set(false);
            trySaveIndex();
          });
    }
  }

  /** Makes every chunk durable that has been put so far. */
  public void sync() throws VfsException {
    writer().sync();
  }

  /** A failure to save loses nothing: the locations stay in memory, and are in the packs. */
  void trySaveIndex() {
    synchronized (saving) {
      Map<ChunkId, Location> locations;
      synchronized (appending) {
        locations = index.unsaved();
      }
      try {
        sync();
        index.save(locations, Map.of());
      } catch (VfsException e) {
        LOG.debug("The chunk index was not saved.", e);
      }
    }
  }

  /** Deletes a sealed pack, whose live chunks are durable elsewhere. */
  void drop(long pack) throws IOException {
    synchronized (saving) {
      packs.delete(pack);
      index.forget(pack);
    }
  }

  PackWriter writer() {
    return requireNonNull(writer, "The store was opened to read");
  }

  /** Whether the index knows a chunk. Its bytes are not looked at. */
  public boolean contains(ChunkId id) throws VfsException {
    return index.find(id) != null;
  }

  /** Returns exactly the chunk, or throws {@code CORRUPT}. */
  public byte[] read(ChunkId id) throws VfsException {
    Location tried = null;
    while (true) {
      Location location = index.find(id);
      if (location == null || location.equals(tried)) {
        throw new VfsException(
            Reason.CORRUPT, location == null ? "a chunk is missing" : "a chunk fails its checksum");
      }
      byte[] bytes = readAt(id, location);
      if (bytes != null) {
        return bytes;
      }
      // Compaction may have moved it since the lookup.
      tried = location;
    }
  }

  byte @Nullable [] readAt(ChunkId id, Location location) throws VfsException {
    try {
      return PackRecord.verified(id, packs.read(location));
    } catch (IOException e) {
      throw new VfsException(
          Reason.CORRUPT, "a chunk cannot be read (" + Failures.reason(e) + ")", e);
    }
  }

  /** The size of each pack, by number. */
  public NavigableMap<Long, Long> packSizes() throws VfsException {
    try {
      return packs.sizes();
    } catch (IOException e) {
      throw Failures.of(e);
    }
  }

  /** Reads a whole pack, and returns those of its chunks that cannot be read back. */
  public Set<ChunkId> verify(long pack) throws VfsException {
    Set<ChunkId> damaged = new HashSet<>();
    for (Map.Entry<ChunkId, Location> chunk : index.in(pack).entrySet()) {
      if (!isSound(chunk.getKey(), chunk.getValue())) {
        damaged.add(chunk.getKey());
      }
    }
    return damaged;
  }

  boolean isSound(ChunkId id, Location location) {
    try {
      return readAt(id, location) != null;
    } catch (VfsException e) {
      return false;
    }
  }

  @Override
  public void close() throws VfsException {
    try (Closer closer = new Closer()) {
      closer.add(packs);
      closer.add(index);
      if (writer != null) {
        closer.add(writer);
        trySaveIndex();
      }
    }
  }
}
