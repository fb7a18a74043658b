package pcss.supernode.cluster.references;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the table: for a share of the contents, the sorted ids that each member holds. An
 * entry for each content would cost the heap many times the eight bytes that a reference takes
 * here.
 */
final class Bucket {
  private static final int BITS = 12;
  private static final long[] NONE = {};

  private final Map<String, long[]> held = new TreeMap<>();

  /** Null stands for an empty bucket. */
  Bucket(byte @Nullable [] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes == null ? new byte[0] : bytes);
    while (in.hasRemaining()) {
      byte[] holder = new byte[in.getInt()];
      long[] contents = new long[in.get(holder).getInt()];
      in.asLongBuffer().get(contents);
      in.position(in.position() + contents.length * Long.BYTES);
      held.put(new String(holder, UTF_8), contents);
    }
  }

  /** Runs of 32 ids share a bucket, so a batch touches few. Fibonacci hashing spreads the runs. */
  static int keyOf(long content) {
    return (int) (((content >>> 5) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BITS));
  }

  Map<String, long[]> byHolder() {
    return held;
  }

  Set<String> holders(long content) {
    return held.keySet().stream()
        .filter(holder -> Arrays.binarySearch(contentsOf(holder), content) >= 0)
        .collect(Collectors.toSet());
  }

  private long[] contentsOf(String holder) {
    return held.getOrDefault(holder, NONE);
  }

  /** Returns whether that is news. */
  boolean set(String holder, long content, boolean holds) {
    long[] old = contentsOf(holder);
    int at = Arrays.binarySearch(old, content);
    if (holds == (at >= 0)) {
      return false;
    }
    long[] now = Arrays.copyOf(old, old.length + (holds ? 1 : -1));
    if (holds) {
      int gap = -at - 1;
      System.arraycopy(old, gap, now, gap + 1, old.length - gap);
      now[gap] = content;
    } else {
      System.arraycopy(old, at + 1, now, at, now.length - at);
    }
    held.compute(holder, (id, before) -> now.length == 0 ? null : now);
    return true;
  }

  byte @Nullable [] bytes() {
    int size = 0;
    for (Map.Entry<String, long[]> each : held.entrySet()) {
      size +=
          2 * Integer.BYTES
              + each.getKey().getBytes(UTF_8).length
              + each.getValue().length * Long.BYTES;
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    held.forEach(
        (holder, contents) -> {
          byte[] name = holder.getBytes(UTF_8);
          out.putInt(name.length).put(name).putInt(contents.length).asLongBuffer().put(contents);
          out.position(out.position() + contents.length * Long.BYTES);
        });
    return size == 0 ? null : out.array();
  }
}
