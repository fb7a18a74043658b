package pcss.vfs.chunks;

import java.util.Arrays;

/**
 * The chunks that a collection found in use, at eight bytes each. It keeps only the start of each
 * hash, so it can mistake garbage for live data but never the reverse.
 */
final class ChunkSet {
  private final long[][] buckets = new long[256][16];
  private final int[] counts = new int[256];

  private static int bucket(ChunkId id) {
    return (int) (id.second() & 0xff);
  }

  void add(ChunkId id) {
    int bucket = bucket(id);
    if (counts[bucket] == buckets[bucket].length) {
      tidy(bucket);
      buckets[bucket] = Arrays.copyOf(buckets[bucket], counts[bucket] * 3 / 2 + 16);
    }
    buckets[bucket][counts[bucket]++] = id.first();
  }

  /** Must be called between the last {@link #add} and the first {@link #contains}. */
  void finish() {
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      tidy(bucket);
    }
  }

  private void tidy(int bucket) {
    long[] values = buckets[bucket];
    Arrays.sort(values, 0, counts[bucket]);
    int distinct = 0;
    for (int i = 0; i < counts[bucket]; i++) {
      if (distinct == 0 || values[i] != values[distinct - 1]) {
        values[distinct++] = values[i];
      }
    }
    counts[bucket] = distinct;
  }

  boolean contains(ChunkId id) {
    int bucket = bucket(id);
    return Arrays.binarySearch(buckets[bucket], 0, counts[bucket], id.first()) >= 0;
  }
}
