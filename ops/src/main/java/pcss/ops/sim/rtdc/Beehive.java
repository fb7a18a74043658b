package pcss.ops.sim.rtdc;

import java.util.Arrays;

/**
 * Beehive's replication, by its analytical model and with the true popularity known. An item of
 * level i is on the nodes just before its owner, and so at most i hops from any node.
 */
final class Beehive implements Workload.Scheme {
  /** The level of an item that only its owner has. */
  private static final int TOP = 32 - Integer.numberOfLeadingZeros(Chord.NODES - 1);

  private final Workload workload;
  private final int[] levels;

  /** Aims at the fewest hops whose replicas fit, on average, in the caches of the other schemes. */
  Beehive(Workload workload, int size) {
    double tooFew = 0;
    double enough = TOP;
    for (int step = 0; step < 30; step++) {
      double hops = (tooFew + enough) / 2;
      if (replicasPerNode(levels(hops)) > size) {
        tooFew = hops;
      } else {
        enough = hops;
      }
    }
    this.workload = workload;
    this.levels = levels(enough);
  }

  @Override
  public void lookup(int node, int item, Traffic traffic) {
    int owner = workload.owner(item);
    int saved = Chord.places(node, owner) % span(levels[item]);
    int replica = Chord.ahead(owner, -saved);
    if (replica != node) {
      traffic.request(replica, Chord.hops(node, replica));
    }
  }

  double replicasPerNode() {
    return replicasPerNode(levels);
  }

  private static double replicasPerNode(int[] levels) {
    return Arrays.stream(levels).map(level -> span(level) - 1).sum() / (double) Chord.NODES;
  }

  /** How many nodes have an item of a level. */
  private static int span(int level) {
    return Math.min(Chord.NODES, 1 << (TOP - level));
  }

  private static int[] levels(double targetHops) {
    int worst = TOP;
    while (worst > 1 && share(worst - 1, worst, targetHops) >= 1) {
      worst--;
    }
    int[] levels = new int[Workload.ITEMS];
    Arrays.fill(levels, worst);
    for (int level = worst - 1; level >= 0; level--) {
      Arrays.fill(levels, 0, (int) (share(level, worst, targetHops) * Workload.ITEMS), level);
    }
    return levels;
  }

  /** The share of items at a level or lower, where {@code worst} is the highest level in use. */
  private static double share(int level, int worst, double targetHops) {
    double d = Math.pow(2, (1 - Workload.ZIPF) / Workload.ZIPF);
    double sum = (Math.pow(d, worst) - 1) / (d - 1);
    return Math.pow(
        Math.pow(d, level) * Math.max(0, worst - targetHops) / sum, 1 / (1 - Workload.ZIPF));
  }
}
