package pcss.ops.sim.tree;

import java.util.List;
import java.util.stream.Stream;
import pcss.ops.plan.CachePlan;
import pcss.ops.sim.Lru;

/** The baseline: every cache on a file's way keeps it, and drops the least recently used. */
final class LruTree {
  private final int split;
  private final List<List<Lru>> levels;
  private final long[] served;

  LruTree(CachePlan plan) {
    split = plan.split();
    served = new long[plan.depth()];
    levels =
        plan.levels().stream()
            .map(
                level ->
                    Stream.generate(() -> new Lru((int) level.files()))
                        .limit(level.caches())
                        .toList())
            .toList();
  }

  void download(int leaf, int file) {
    int level = 0;
    for (int place = leaf;
        level < levels.size() && !levels.get(level).get(place).use(file);
        place /= split) {
      level++;
    }
    served[level]++;
  }

  /** How many downloads each level served, the origin last. */
  long[] served() {
    return served.clone();
  }
}
