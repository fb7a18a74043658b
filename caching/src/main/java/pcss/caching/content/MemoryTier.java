package pcss.caching.content;

import org.jspecify.annotations.Nullable;

/** Chunks on the heap. */
final class MemoryTier extends Tier<byte[]> {
  /** About what a hash and its place in the index take. */
  private static final int OVERHEAD = 200;

  MemoryTier(long capacity) {
    super(capacity);
  }

  @Override
  int length(byte[] value) {
    return value.length;
  }

  @Override
  int charge(int length) {
    return length + OVERHEAD;
  }

  @Override
  byte @Nullable [] get(String hash, boolean counted) {
    return find(hash, counted);
  }

  @Override
  void put(String hash, byte[] bytes) {
    index.put(hash, bytes);
  }
}
