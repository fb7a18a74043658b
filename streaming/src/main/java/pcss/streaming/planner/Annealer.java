package pcss.streaming.planner;

import java.util.Arrays;
import java.util.SplittableRandom;
import pcss.streaming.planner.Forest.Route;

/**
 * Raises the number of viewers of one layer, while each layer below keeps its number.
 *
 * <p>It promises the layer to one more viewer, even if that overloads links, and then anneals the
 * overload away with {@link Moves} that keep every promise. When none is left, the plan is saved
 * and the next viewer is added. So the lexicographic objective needs no weights, and the search can
 * cross infeasible plans to get from one tight packing to another. A link that stays overloaded
 * grows dearer, which pushes the overload to where it can be resolved.
 */
final class Annealer {
  private static final double HOT = 0.2;
  private static final double COLD = 0.02;
  private static final double COOLING = 0.99;
  private static final int MOVES_PER_STEP = 20;
  private static final double WEIGHT_GAIN = 0.2;
  private static final double WEIGHT_MEMORY = 0.98;

  private final Forest forest;
  private final Network network;
  private final Router router;
  private final SplittableRandom random;

  Annealer(Forest forest, Router router, SplittableRandom random) {
    this.forest = forest;
    this.network = forest.network;
    this.router = router;
    this.random = random;
  }

  /** Improves the highest layer of a feasible forest for about {@code work} steps at most. */
  void improve(int layer, long work) {
    long deadline = router.work() + work;
    Moves moves = new Moves(forest, router, random, layer);
    Route[][] best;
    do {
      best = forest.snapshot();
    } while (router.work() < deadline && moves.addViewer() && relieve(moves, deadline));
    forest.restore(best);
  }

  private boolean relieve(Moves moves, long deadline) {
    Arrays.fill(forest.weight, 1);
    double temperature = 2 * COLD;
    while (!forest.feasible() && router.work() < deadline) {
      for (int i = 0; i < MOVES_PER_STEP && !forest.feasible(); i++) {
        forest.commit();
        int hops = forest.hops();
        boolean made = moves.propose();
        double rise = forest.strain() + Router.HOP * (forest.hops() - hops);
        if (made && (rise <= 0 || random.nextDouble() < StrictMath.exp(-rise / temperature))) {
          moves.accept();
        } else {
          moves.reject();
        }
      }
      reweigh();
      temperature = temperature < COLD ? HOT : temperature * COOLING;
    }
    return forest.feasible();
  }

  private void reweigh() {
    for (int link = 0; link < forest.weight.length; link++) {
      double gain = forest.load[link] > network.capacity[link] ? WEIGHT_GAIN : 0;
      forest.weight[link] = 1 + (forest.weight[link] - 1) * WEIGHT_MEMORY + gain;
    }
    router.charge(forest.weight.length / 4);
  }
}
