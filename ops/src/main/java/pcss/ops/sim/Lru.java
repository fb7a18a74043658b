package pcss.ops.sim;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashSet;
import java.util.Set;

/** The least-recently-used rule, as a baseline. */
public final class Lru {
  private final int capacity;
  private final Set<Integer> oldestFirst = new LinkedHashSet<>();

  public Lru(int capacity) {
    this.capacity = capacity;
  }

  /** Whether an item was cached. It is afterwards. */
  @CanIgnoreReturnValue
  public boolean use(int item) {
    boolean hit = oldestFirst.remove(item);
    oldestFirst.add(item);
    if (oldestFirst.size() > capacity) {
      oldestFirst.remove(oldestFirst.iterator().next());
    }
    return hit;
  }
}
