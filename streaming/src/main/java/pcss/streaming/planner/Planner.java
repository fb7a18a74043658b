package pcss.streaming.planner;

import java.util.List;
import java.util.SplittableRandom;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;

/**
 * Plans routes for the most viewers of layer 0, then of layer 1, and so on. Every plan is feasible,
 * and depends only on the arguments.
 *
 * <p>It keeps no state. Whoever follows a changing audience holds the latest plan, and hands it to
 * {@link #repair} with the case as it is now.
 */
public final class Planner {
  /** The steps of {@link Router#work} that a full search may take. */
  static final long FULL_WORK = 25_000_000;

  /** And this many more for each host, as a move costs more among many. */
  private static final long WORK_PER_HOST = 25_000;

  /** Small cases have few plans, and get this much for each pair of hosts. */
  private static final long WORK_PER_PAIR = 200_000;

  private Planner() {}

  /** The best plan that annealing finds, which is never worse than {@link #greedy}. */
  public static Plan plan(RoutingCase problem, long seed) {
    Plan annealed = anneal(problem, seed, FULL_WORK + WORK_PER_HOST * problem.hosts().size());
    Plan greedy = greedy(problem);
    return greedy.beats(annealed) ? greedy : annealed;
  }

  /**
   * Fits a plan to a case that has changed in any way: hosts that came or went, other capacities,
   * layer limits or relays. A route stays unless it is broken, a lower layer needs its bandwidth,
   * or a relay steps into it. This does not search, so {@link #plan} may do better.
   *
   * @param earlier a plan that this class made
   */
  public static Plan repair(RoutingCase problem, Plan earlier) {
    Forest forest = new Forest(new Network(problem));
    Builder builder =
        new Builder(forest, new Router(forest, new SplittableRandom(0)), earlier.transfers());
    for (int layer = 0; layer < forest.network.layers; layer++) {
      builder.build(layer);
    }
    return forest.toPlan();
  }

  /** The baseline: each viewer in turn takes all the layers it can, from the nearest senders. */
  public static Plan greedy(RoutingCase problem) {
    Forest forest = new Forest(new Network(problem));
    Router router = new Router(forest, new SplittableRandom(0));
    for (int host = 0; host < forest.network.hosts; host++) {
      int layer = 0;
      while (layer < forest.network.ceiling[host] && router.attach(layer, host, false)) {
        layer++;
      }
    }
    return forest.toPlan();
  }

  static Plan anneal(RoutingCase problem, long seed, long work) {
    Network network = new Network(problem);
    Forest forest = new Forest(network);
    SplittableRandom random = new SplittableRandom(seed);
    Router router = new Router(forest, random);
    Builder builder = new Builder(forest, router, List.of());
    Annealer annealer = new Annealer(forest, router, random);
    long left = Math.min(work, WORK_PER_PAIR * network.hosts * network.hosts);
    for (int layer = 0; layer < network.layers && network.hosts > 0; layer++) {
      builder.build(layer);
      long before = router.work();
      // A lower layer matters more, and one that satisfies everybody hands its share on.
      annealer.improve(layer, layer == network.layers - 1 ? left : left * 3 / 5);
      left -= router.work() - before;
    }
    return forest.toPlan();
  }
}
