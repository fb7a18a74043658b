package pcss.streaming.planner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;
import pcss.streaming.routes.RoutingCase.Host;

/**
 * Chooses which nodes should be relays, for each number of them.
 *
 * <p>The choice for one number starts from that for one fewer, plus the best addition. An outer
 * annealing chain then swaps relays for other candidates, and judges each set by a brief run of the
 * planner. The winner gets a longer run.
 */
public final class RelayPlacement {
  private static final int ADDITIONS = 48;
  private static final int SWAPS = 48;
  private static final double COOLING = 0.93;
  private static final long BRIEF_WORK = Planner.FULL_WORK / 500;
  private static final long FINAL_WORK = Planner.FULL_WORK / 5;

  /** The best relays found for one number, and their plan. */
  public record Choice(List<String> relays, Plan plan) {}

  private final RoutingCase problem;
  private final List<String> candidates;
  private final long seed;
  private final Map<Set<String>, Choice> judged = new HashMap<>();

  private RelayPlacement(RoutingCase problem, List<String> candidates, long seed) {
    this.problem = problem;
    this.candidates = candidates;
    this.seed = seed;
  }

  /** Chooses among the hosts that may send. Those not chosen only watch. */
  public static RelayPlacement amongRelays(RoutingCase problem, long seed) {
    return new RelayPlacement(
        problem, problem.hosts().stream().filter(Host::relay).map(Host::node).toList(), seed);
  }

  /** Chooses forwarding nodes to make pure relays, beside the relays that the case has. */
  public static RelayPlacement amongForwarders(RoutingCase problem, long seed) {
    Set<String> nodes = new TreeSet<>();
    problem.links().forEach(link -> nodes.add(link.from()));
    problem.hosts().forEach(host -> nodes.remove(host.node()));
    nodes.remove(problem.injector());
    return new RelayPlacement(problem, List.copyOf(nodes), seed);
  }

  public int candidates() {
    return candidates.size();
  }

  /** A choice for each number from 0 to {@code most}, each at least as good as the one before. */
  public List<Choice> curve(int most) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Choice> curve = new ArrayList<>(List.of(plan(List.of(), FINAL_WORK)));
    while (curve.size() <= Math.min(most, candidates.size())) {
      judged.clear();
      Choice fewer = curve.get(curve.size() - 1);
      Choice grown = grow(fewer.relays, random);
      Choice swapped = swap(grown, random);
      // More relays allow every plan that fewer did.
      Choice best = better(swapped, new Choice(grown.relays, fewer.plan));
      for (Choice finalist : new LinkedHashSet<>(List.of(grown, swapped))) {
        best = better(best, plan(finalist.relays, FINAL_WORK));
      }
      curve.add(best);
    }
    return curve;
  }

  private Choice grow(List<String> relays, SplittableRandom random) {
    List<String> others = others(relays);
    Collections.shuffle(others, new Random(random.nextLong()));
    return others.stream()
        .limit(ADDITIONS)
        .map(added -> judge(Stream.concat(relays.stream(), Stream.of(added)).toList()))
        .reduce(RelayPlacement::better)
        .orElseThrow();
  }

  private Choice swap(Choice start, SplittableRandom random) {
    Choice best = start;
    Choice current = start;
    double temperature = 1;
    for (int i = 0; i < SWAPS && start.relays.size() < candidates.size(); i++) {
      List<String> others = others(current.relays);
      List<String> relays = new ArrayList<>(current.relays);
      relays.set(random.nextInt(relays.size()), others.get(random.nextInt(others.size())));
      Choice next = judge(relays);
      if (random.nextDouble() < StrictMath.exp(next.plan.lead(current.plan) / temperature)) {
        current = next;
        best = better(best, next);
      }
      temperature *= COOLING;
    }
    return best;
  }

  private List<String> others(List<String> relays) {
    List<String> others = new ArrayList<>(candidates);
    others.removeAll(relays);
    return others;
  }

  private Choice judge(List<String> relays) {
    return judged.computeIfAbsent(Set.copyOf(relays), unused -> plan(relays, BRIEF_WORK));
  }

  private Choice plan(List<String> relays, long work) {
    Set<String> passedOver = new HashSet<>(others(relays));
    Map<String, Host> hosts = new LinkedHashMap<>();
    for (Host host : problem.hosts()) {
      boolean relay = host.relay() && !passedOver.contains(host.node());
      hosts.put(host.node(), new Host(host.node(), host.maxLayers(), relay));
    }
    List<String> sorted = relays.stream().sorted().toList();
    sorted.forEach(node -> hosts.putIfAbsent(node, new Host(node, 0, true)));
    return new Choice(
        sorted, Planner.anneal(problem.withHosts(List.copyOf(hosts.values())), seed, work));
  }

  private static Choice better(Choice first, Choice second) {
    return second.plan.beats(first.plan) ? second : first;
  }
}
