package pcss.supernode.cluster.reading;

/**
 * The sizes of a node's caches. A size of 0 turns that cache off.
 *
 * @param references how many contents' holders to remember
 */
public record CacheSizes(long memoryBytes, long diskBytes, int references) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** A reference takes up to 4 KiB, with its share of the window and the neighbours' keys. */
  private static final long MOST_REFERENCES = HEAP / 4 / 4096;

  /** Refuses, in one sentence, sizes that are negative or would not fit the heap. */
  public CacheSizes {
    if (memoryBytes < 0 || diskBytes < 0 || references < 0) {
      throw new IllegalArgumentException("A cache's size cannot be negative; 0 turns it off.");
    }
    if (memoryBytes > HEAP / 2) {
      throw new IllegalArgumentException(
          "The memory cache can take at most half the heap, %d bytes; lower it, or raise -Xmx."
              .formatted(HEAP / 2));
    }
    if (references > MOST_REFERENCES) {
      throw new IllegalArgumentException(
          "This heap can cache at most %d references; lower their number, or raise -Xmx."
              .formatted(MOST_REFERENCES));
    }
  }

  /** An eighth of the heap up to 256 MiB, 1 GiB of disk, and 4,096 references. */
  public static CacheSizes defaults() {
    return new CacheSizes(
        Math.min(HEAP / 8, 256 << 20), 1 << 30, (int) Math.min(4096, MOST_REFERENCES));
  }
}
