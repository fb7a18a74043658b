package pcss.caching.content;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides what an edge keeps in a tier: the youngest content that fits, of what the levels below it
 * leave. Each level thus settles on its own band of ages, whose ends follow from the sizes and need
 * no clock. Thread-safe.
 *
 * <p>Room is made only for a chunk that is wanted a second time, so a scan displaces nothing.
 */
final class Band {
  /** How many chunks are remembered as wanted once. */
  private static final int REMEMBERED = 1 << 15;

  private record Held(String hash, long content, int charge) {}

  private final Tier<?> tier;

  // All guarded by this, which is never held while the tier is written.
  private final Map<String, Held> held = new HashMap<>();
  private final TreeSet<Held> oldestFirst =
      new TreeSet<>(Comparator.comparingLong(Held::content).thenComparing(Held::hash));
  private final Set<Integer> wantedOnce = new LinkedHashSet<>();
  private long used;
  private int largest = 1;

  /** What the tier has from an earlier run counts as oldest, until it is asked for. */
  Band(Tier<?> tier) {
    this.tier = tier;
    tier.forEachLength((hash, length) -> add(new Held(hash, 0, tier.charge(length))));
  }

  /** Whether a chunk's age falls to this level. */
  synchronized boolean covers(Chunk chunk) {
    return used + largest <= tier.capacity
        || (!held.isEmpty() && chunk.content() > oldestFirst.first().content)
        || held.containsKey(chunk.hash());
  }

  /** Notes the age of a chunk that was found here. */
  synchronized void hit(Chunk chunk) {
    Held known = held.get(chunk.hash());
    if (known != null && known.content < chunk.content()) {
      add(new Held(known.hash, chunk.content(), known.charge));
    }
  }

  /** Offers a chunk. One that a sibling had is known to have been wanted before. */
  void offer(Chunk chunk, byte[] bytes, boolean fromSibling) {
    List<String> evicted = new ArrayList<>();
    if (admit(
        new Held(chunk.hash(), chunk.content(), tier.charge(bytes.length)), fromSibling, evicted)) {
      evicted.forEach(tier::remove);
      tier.put(chunk.hash(), bytes);
    }
  }

  private synchronized boolean admit(Held offered, boolean wantedBefore, List<String> evicted) {
    remove(offered.hash);
    largest = Math.max(largest, offered.charge);
    long lacking = used + offered.charge - tier.capacity;
    if (lacking > 0 && !wantedBefore && isFirstRequest(offered.hash)) {
      return false;
    }
    for (Held old : oldestFirst) {
      if (lacking <= 0 || old.content >= offered.content) {
        break;
      }
      evicted.add(old.hash);
      lacking -= old.charge;
    }
    if (lacking > 0) {
      return false;
    }
    evicted.forEach(this::remove);
    add(offered);
    return true;
  }

  private boolean isFirstRequest(String hash) {
    boolean first = wantedOnce.add(hash.hashCode());
    if (wantedOnce.size() > REMEMBERED) {
      wantedOnce.remove(wantedOnce.iterator().next());
    }
    return first;
  }

  private void add(Held entry) {
    remove(entry.hash);
    held.put(entry.hash, entry);
    oldestFirst.add(entry);
    used += entry.charge;
  }

  private void remove(String hash) {
    Held entry = held.remove(hash);
    if (entry != null) {
      oldestFirst.remove(entry);
      used -= entry.charge;
    }
  }
}
