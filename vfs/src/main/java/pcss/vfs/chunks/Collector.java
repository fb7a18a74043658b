package pcss.vfs.chunks;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.disk.Volume;

/**
 * One garbage collection, beside running uploads and reads: it marks the chunks in use, copies them
 * out of wasteful packs, and deletes those packs. Only one may run at a time.
 */
public final class Collector {
  /** A snapshot of the namespace. */
  public interface Roots extends AutoCloseable {
    /** Names every chunk in use, and returns only when the snapshot's state is durable. */
    void forEach(Consumer<ChunkId> chunk) throws VfsException;

    @Override
    void close() throws VfsException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Collector.class);

  /** Each start of the server begins a pack; when this many are small, they are merged. */
  private static final int SMALL_PACKS = 16;

  private record Pack(long number, long size, long live) {}

  private final ChunkStore store;
  private final Volume volume;
  private final Leases leases;
  private final ChunkSet marked = new ChunkSet();

  private Collector(ChunkStore store, Volume volume) {
    this.store = store;
    this.volume = volume;
    this.leases = store.leases();
  }

  /**
   * Collects, and returns the bytes of garbage removed.
   *
   * @param wastePercent a pack is rewritten when at least this much of it is garbage
   * @param stop asked between packs
   */
  @CanIgnoreReturnValue
  public static long collect(
      ChunkStore store,
      Volume volume,
      Leases.Step<Roots> snapshot,
      int wastePercent,
      BooleanSupplier stop)
      throws VfsException {
    Collector collector = new Collector(store, volume);
    try {
      collector.mark(snapshot);
      return collector.sweep(wastePercent, stop);
    } catch (IOException e) {
      throw Failures.of(e);
    } finally {
      collector.leases.endCollection();
    }
  }

  private void mark(Leases.Step<Roots> snapshot) throws VfsException {
    List<Iterable<ChunkId>> held = new ArrayList<>();
    try (Roots roots = leases.startCollection(held, snapshot)) {
      roots.forEach(marked::add);
    }
    held.forEach(chunks -> chunks.forEach(marked::add));
    marked.finish();
  }

  private boolean isLive(ChunkId id) {
    return marked.contains(id) || leases.wasTouched(id);
  }

  private long sweep(int wastePercent, BooleanSupplier stop) throws IOException {
    long freed = 0;
    for (Pack pack : choose(wastePercent)) {
      if (stop.getAsBoolean()) {
        break;
      }
      if (compact(pack.number)) {
        freed += pack.size - pack.live;
      }
    }
    store.packs.syncNames();
    return freed;
  }

  /** The packs worth rewriting, those that need the least room first. */
  private List<Pack> choose(int wastePercent) throws IOException {
    store.trySaveIndex();
    List<Pack> chosen = new ArrayList<>();
    List<Pack> small = new ArrayList<>();
    for (Map.Entry<Long, Long> file : store.packs.sizes().entrySet()) {
      long live = 0;
      for (Map.Entry<ChunkId, Location> chunk : store.index.in(file.getKey()).entrySet()) {
        live += isLive(chunk.getKey()) ? PackRecord.HEADER + chunk.getValue().length() : 0;
      }
      Pack pack = new Pack(file.getKey(), file.getValue(), live);
      long waste = pack.size - live;
      if (live == 0 || (waste > 0 && waste * 100 >= pack.size * wastePercent)) {
        chosen.add(pack);
      } else if (pack.size < volume.packBytes() / 8) {
        small.add(pack);
      }
    }
    if (small.size() >= SMALL_PACKS) {
      chosen.addAll(small);
    }
    chosen.sort(Comparator.comparingLong(Pack::live));
    chosen.forEach(pack -> store.writer().seal(pack.number));
    return chosen;
  }

  /** Moves a pack's live chunks and deletes it. Returns false if it has to stay. */
  private boolean compact(long pack) throws IOException {
    // The index is derived, so nothing is deleted on its word alone; and a record with a damaged
    // header is known only to the index.
    Map<ChunkId, Location> remaining = store.index.in(pack);
    try (Packs.Shared shared = store.packs.open(pack)) {
      PackRecord.scan(
          shared.file,
          pack,
          0,
          shared.file.size(),
          (id, location, bytes) -> {
            if (bytes != null && isLive(id)) {
              rescue(id, pack, bytes);
              remaining.remove(id);
            } else if (bytes != null) {
              remaining.put(id, location);
            } else {
              remaining.putIfAbsent(id, location);
            }
          });
    }
    while (true) {
      for (ChunkId id : remaining.keySet().stream().filter(this::isLive).toList()) {
        if (!rescue(id, pack, store.readAt(id, requireNonNull(remaining.remove(id))))) {
          LOG.warn("Pack {} is kept, because it holds the only copy of a damaged chunk.", pack);
          return false;
        }
      }
      store.sync();
      store.trySaveIndex();
      synchronized (leases) {
        if (remaining.keySet().stream().noneMatch(this::isLive)) {
          store.drop(pack);
          return true;
        }
      }
    }
  }

  /** Makes sure of a sound copy outside {@code pack}, and returns whether there is one. */
  @CanIgnoreReturnValue
  private boolean rescue(ChunkId id, long pack, byte @Nullable [] bytes) throws VfsException {
    Location known = store.index.find(id);
    if (known != null && known.pack() != pack && store.isSound(id, known)) {
      return true;
    }
    if (bytes != null) {
      store.append(id, bytes, bytes.length);
    }
    return bytes != null;
  }
}
