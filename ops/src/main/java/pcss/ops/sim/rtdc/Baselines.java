package pcss.ops.sim.rtdc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import pcss.ops.sim.Lru;

/** Caches that work alone on each node, and are no part of the product. */
final class Baselines {
  private interface Local {
    boolean hit(int item, int hops);
  }

  private Baselines() {}

  static Workload.Scheme none(Workload workload) {
    return onEachNode(workload, () -> (item, hops) -> false);
  }

  static Workload.Scheme lru(Workload workload, int size) {
    return onEachNode(
        workload,
        () -> {
          Lru cache = new Lru(size);
          return (item, hops) -> cache.use(item);
        });
  }

  /** Most Distant Lookup: a result replaces the nearest entry, if it is farther. */
  static Workload.Scheme mdl(Workload workload, int size) {
    return onEachNode(
        workload,
        () -> {
          TreeSet<Integer> nearestFirst = new TreeSet<>();
          return (item, hops) -> {
            int rank = hops * Workload.ITEMS + item;
            if (nearestFirst.contains(rank)) {
              return true;
            }
            if (nearestFirst.size() == size && nearestFirst.first() / Workload.ITEMS < hops) {
              nearestFirst.pollFirst();
            }
            if (nearestFirst.size() < size) {
              nearestFirst.add(rank);
            }
            return false;
          };
        });
  }

  /** Caffeine admits a few entries by a chance that cannot be seeded. */
  static Workload.Scheme caffeine(Workload workload, int size) {
    return onEachNode(
        workload,
        () -> {
          Cache<Integer, Boolean> cache =
              Caffeine.newBuilder().maximumSize(size).executor(Runnable::run).build();
          return (item, hops) -> cache.asMap().putIfAbsent(item, true) != null;
        });
  }

  private static Workload.Scheme onEachNode(Workload workload, Supplier<Local> make) {
    List<Local> caches = Stream.generate(make).limit(Chord.NODES).toList();
    return (node, item, traffic) -> {
      int owner = workload.owner(item);
      int hops = Chord.hops(node, owner);
      if (!caches.get(node).hit(item, hops)) {
        traffic.request(owner, hops);
      }
    };
  }
}
