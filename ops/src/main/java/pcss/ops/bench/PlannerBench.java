package pcss.ops.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import pcss.streaming.planner.Planner;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;
import pcss.streaming.routes.RoutingCase.Host;
import pcss.streaming.routes.RoutingCase.Link;

/** The route planner on synthetic networks: small cases, a large one, and its repair. */
final class PlannerBench {
  private static final int ROUTERS = 40;
  private static final int REPAIRS = 100;
  private static final List<Double> COSTS = List.of(1.0, 2.0, 3.0);

  private PlannerBench() {}

  static void run(Lab lab) {
    List<Double> seconds = new ArrayList<>();
    int better = 0;
    for (int round = 0; round <= lab.rounds; round++) {
      RoutingCase problem = network(lab.scaled(30), round);
      long began = System.nanoTime();
      Plan plan = Planner.plan(problem, round);
      seconds.add((System.nanoTime() - began) / 1e9);
      better += plan.beats(Planner.greedy(problem)) ? 1 : 0;
    }
    lab.report(new Figure("small.slowest.s", Collections.max(seconds)).wantAtMost(5));
    lab.report(new Figure("small.beats-greedy.ratio", (double) better / seconds.size()));

    RoutingCase crowd = network(lab.scaled(1000), 0);
    long began = System.nanoTime();
    Plan plan = Planner.plan(crowd, 0);
    lab.report(new Figure("large.s", (System.nanoTime() - began) / 1e9).wantAtMost(10));
    Plan greedy = Planner.greedy(crowd);
    for (int layer = 0; layer < COSTS.size(); layer++) {
      String name = "large.layer" + layer;
      lab.report(new Figure(name + ".viewers", plan.viewersPerLayer().get(layer)));
      lab.report(new Figure(name + ".greedy.viewers", greedy.viewersPerLayer().get(layer)));
    }
    churn(lab, crowd, plan);
  }

  /** Random viewers leave and join again, and each repair starts from the last. */
  private static void churn(Lab lab, RoutingCase crowd, Plan first) {
    Random random = new Random(0);
    Map<String, List<Double>> millis = new TreeMap<>();
    double moved = 0;
    Plan plan = first;
    for (int i = 0; i < REPAIRS; i++) {
      List<Host> others = new ArrayList<>(crowd.hosts());
      String viewer = others.remove(random.nextInt(others.size())).node();
      for (String event : List.of("leave", "join")) {
        Set<Plan.Transfer> lost = new HashSet<>(plan.transfers());
        long began = System.nanoTime();
        plan = Planner.repair(crowd.withHosts(event.equals("join") ? crowd.hosts() : others), plan);
        double took = (System.nanoTime() - began) / 1e6;
        millis.computeIfAbsent(event, name -> new ArrayList<>()).add(took);
        plan.transfers().forEach(lost::remove);
        moved +=
            lost.stream()
                .map(Plan.Transfer::receiver)
                .filter(n -> !n.equals(viewer))
                .distinct()
                .count();
      }
    }
    millis.forEach(
        (event, all) -> {
          lab.report(new Figure(event + ".p50.ms", Lab.percentile(all, 50)));
          lab.report(new Figure(event + ".p99.ms", Lab.percentile(all, 99)).wantAtMost(100));
        });
    lab.report(new Figure("repair.moved.viewers", moved / (2 * REPAIRS)));
    for (int layer = 0; layer < COSTS.size(); layer++) {
      lab.report(
          new Figure("repaired.layer" + layer + ".viewers", plan.viewersPerLayer().get(layer)));
    }
  }

  /** A ring of routers with chords, too thin for every viewer to get every layer. */
  private static RoutingCase network(int viewers, long seed) {
    Random random = new Random(seed);
    Set<Link> links = new LinkedHashSet<>(List.of(new Link("injector", "r0", 24 + viewers / 2.0)));
    for (int router = 0; router < ROUTERS; router++) {
      for (int step : List.of(1, 2 + random.nextInt(ROUTERS / 3))) {
        String other = "r" + (router + step) % ROUTERS;
        links.add(new Link("r" + router, other, 6 + viewers / 25.0));
        links.add(new Link(other, "r" + router, 6 + viewers / 25.0));
      }
    }
    List<Host> hosts = new ArrayList<>();
    for (int i = 0; i < viewers; i++) {
      String router = "r" + random.nextInt(ROUTERS);
      hosts.add(new Host("v" + i, random.nextInt(4) == 0 ? 2 : 3, random.nextInt(5) > 0));
      links.add(new Link(router, "v" + i, 8));
      links.add(new Link("v" + i, router, 1 + random.nextInt(8)));
    }
    return new RoutingCase(COSTS, "injector", List.copyOf(links), hosts);
  }
}
