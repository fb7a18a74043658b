package pcss.caching.rtdc;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;

/** Keys with a digest, by which two nodes see whether their copies agree. Not thread-safe. */
final class KeySet {
  private final Set<Long> keys = new HashSet<>();
  private long digest;

  void set(long key, boolean present) {
    if (present ? keys.add(key) : keys.remove(key)) {
      digest ^= new SplittableRandom(key).nextLong();
    }
  }

  boolean contains(long key) {
    return keys.contains(key);
  }

  Set<Long> copy() {
    return new HashSet<>(keys);
  }

  long digest() {
    return digest;
  }
}
