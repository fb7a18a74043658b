package pcss.streaming.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;
import pcss.streaming.routes.RoutingCase.Host;

/** The rules of a case, written apart from the planner: a checker and an exhaustive solver. */
final class Rules {
  private final RoutingCase problem;
  private final Map<List<String>, Double> room = new HashMap<>();
  private final Map<String, List<String>> successors = new HashMap<>();
  private final List<String> senders = new ArrayList<>();
  private final Map<List<String>, List<List<String>>> paths = new HashMap<>();
  private final List<Map<String, String>> parents = new ArrayList<>();
  private int[] best;

  private Rules(RoutingCase problem) {
    this.problem = problem;
    for (RoutingCase.Link link : problem.links()) {
      room.put(List.of(link.from(), link.to()), link.capacity());
      successors.computeIfAbsent(link.from(), node -> new ArrayList<>()).add(link.to());
    }
    senders.add(problem.injector());
    problem.hosts().stream().filter(Host::relay).forEach(host -> senders.add(host.node()));
    problem.layerCosts().forEach(cost -> parents.add(new HashMap<>()));
    best = new int[parents.size()];
  }

  /** Asserts that a plan is feasible and counts its viewers rightly. */
  static void check(RoutingCase problem, Plan plan) {
    Rules rules = new Rules(problem);
    List<String> hosts = problem.hosts().stream().map(Host::node).toList();
    for (Plan.Transfer transfer : plan.transfers()) {
      boolean allowed =
          rules.senders.contains(transfer.sender())
              && hosts.contains(transfer.receiver())
              && rules
                  .shortestPaths(transfer.sender(), transfer.receiver())
                  .contains(transfer.path())
              && rules.take(transfer.path(), problem.layerCosts().get(transfer.layer()))
              && rules.parents.get(transfer.layer()).put(transfer.receiver(), transfer.sender())
                  == null;
      assertThat(allowed).as("%s in %s", transfer, problem).isTrue();
    }
    assertThat(rules.parents).allMatch(rules::isTree);
    assertThat(plan.viewersPerLayer()).isEqualTo(boxed(rules.viewers()));
  }

  static List<Integer> optimum(RoutingCase problem) {
    Rules rules = new Rules(problem);
    rules.search(0, 0);
    return boxed(rules.best);
  }

  private void search(int layer, int index) {
    if (index == problem.hosts().size()) {
      int[] viewers = viewers();
      if (isTree(parents.get(layer))
          && Arrays.compare(viewers, 0, layer + 1, best, 0, layer + 1) >= 0) {
        best = Arrays.compare(viewers, best) > 0 ? viewers : best;
        if (layer + 1 < parents.size() && viewers[layer] > 0) {
          search(layer + 1, 0);
        }
      }
      return;
    }
    String host = problem.hosts().get(index).node();
    double cost = problem.layerCosts().get(layer);
    for (String sender : senders) {
      for (List<String> path : shortestPaths(sender, host)) {
        if (take(path, cost)) {
          parents.get(layer).put(host, sender);
          search(layer, index + 1);
          parents.get(layer).remove(host);
        }
        take(path, -cost);
      }
    }
    search(layer, index + 1);
  }

  private boolean take(List<String> path, double amount) {
    boolean fits = true;
    for (int i = 1; i < path.size(); i++) {
      fits &= room.merge(List.of(path.get(i - 1), path.get(i)), -amount, Double::sum) >= 0;
    }
    return fits;
  }

  private boolean isTree(Map<String, String> parent) {
    for (String host : parent.keySet()) {
      String node = host;
      for (int i = 0; i < parent.size() && parent.containsKey(node); i++) {
        node = parent.get(node);
      }
      if (!node.equals(problem.injector())) {
        return false;
      }
    }
    return true;
  }

  private int[] viewers() {
    int[] viewers = new int[parents.size()];
    for (Host host : problem.hosts()) {
      int most = Math.min(host.maxLayers(), viewers.length);
      for (int layer = 0; layer < most && parents.get(layer).containsKey(host.node()); layer++) {
        viewers[layer]++;
      }
    }
    return viewers;
  }

  private List<List<String>> shortestPaths(String from, String to) {
    return paths.computeIfAbsent(List.of(from, to), ends -> explore(from, to));
  }

  private List<List<String>> explore(String from, String to) {
    Set<String> seen = new HashSet<>(Set.of(from));
    List<List<String>> frontier = List.of(List.of(from));
    while (!frontier.isEmpty() && !seen.contains(to)) {
      List<List<String>> longer = new ArrayList<>();
      for (List<String> path : frontier) {
        for (String next : successors.getOrDefault(path.get(path.size() - 1), List.of())) {
          if (!seen.contains(next)) {
            longer.add(Stream.concat(path.stream(), Stream.of(next)).toList());
          }
        }
      }
      longer.forEach(path -> seen.add(path.get(path.size() - 1)));
      frontier = longer;
    }
    return frontier.stream().filter(p -> p.size() > 1 && p.get(p.size() - 1).equals(to)).toList();
  }

  private static List<Integer> boxed(int[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
