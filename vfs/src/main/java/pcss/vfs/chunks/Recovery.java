package pcss.vfs.chunks;

import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** Brings the index level with the packs, by reading the parts that it does not cover. */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private Recovery() {}

  /** Updates the saved index, and returns the highest pack number that has been used. */
  static long repair(Packs packs, ChunkIndex index) throws IOException {
    Map<Long, Long> covered = index.coverage();
    NavigableMap<Long, Long> sizes = packs.sizes();
    long last = sizes.isEmpty() ? 0 : sizes.lastKey();
    for (long pack : covered.keySet()) {
      last = Math.max(last, pack);
      if (!sizes.containsKey(pack)) {
        index.forget(pack);
      }
    }
    if (covered.isEmpty() && sizes.size() > 2) {
      LOG.warn("Rebuilding the chunk index from {} packs.", sizes.size());
    }
    // What a killed process wrote may still be in memory only, and will now be relied on.
    packs.syncNames();
    for (Map.Entry<Long, Long> pack : sizes.entrySet()) {
      long from = covered.getOrDefault(pack.getKey(), 0L);
      if (from < pack.getValue()) {
        try (Packs.Shared shared = packs.open(pack.getKey())) {
          shared.file.sync();
        }
        scan(packs, index, pack.getKey(), from, pack.getValue());
        save(index, pack);
      }
    }
    return last;
  }

  private static void save(ChunkIndex index, Map.Entry<Long, Long> pack) throws VfsException {
    try {
      index.save(index.unsaved(), Map.ofEntries(pack));
    } catch (VfsException e) {
      // A node must start on a full disk, to serve reads and deletes.
      if (e.reason() != Reason.DISK_FULL) {
        throw e;
      }
    }
  }

  /** Adds to the index in memory only, changing nothing on disk. */
  static void catchUp(Packs packs, ChunkIndex index) throws IOException {
    Map<Long, Long> covered = index.coverage();
    for (Map.Entry<Long, Long> pack : packs.sizes().entrySet()) {
      long from = covered.getOrDefault(pack.getKey(), 0L);
      if (from < pack.getValue()) {
        scan(packs, index, pack.getKey(), from, pack.getValue());
      }
    }
  }

  private static void scan(Packs packs, ChunkIndex index, long pack, long from, long to)
      throws IOException {
    try (Packs.Shared shared = packs.open(pack)) {
      PackRecord.scan(
          shared.file,
          pack,
          from,
          to,
          (id, location, bytes) -> {
            if (bytes != null) {
              index.put(id, location);
            }
          });
    }
  }
}
