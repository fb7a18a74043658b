package pcss.streaming.planner;

import static pcss.streaming.planner.Network.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import pcss.streaming.routes.Plan;

/**
 * A plan in the making: a tree for each layer, and the load that they put on links. It allows
 * overloaded links and branches that are cut off. Changes can be undone back to the last commit.
 */
final class Forest {
  /** How a host gets a layer. Compared by identity. */
  static final class Route {
    static final Route ABSENT = new Route(NONE, new int[0]);

    final int sender;
    final int[] links;

    Route(int sender, int[] links) {
      this.sender = sender;
      this.links = links;
    }
  }

  private record Change(int layer, int host, Route before) {}

  final Network network;
  final long[] load;

  /** What overloading each link by one average layer adds to {@link #strain}. */
  final double[] weight;

  private final Route[][] routes;
  private final int[][] children;
  private final List<Change> changes = new ArrayList<>();
  private final double perAverageLayer;
  private int overloaded;
  private int hops;
  private double strain;

  Forest(Network network) {
    this.network = network;
    load = new long[network.capacity.length];
    weight = new double[load.length];
    Arrays.fill(weight, 1);
    routes = new Route[network.layers][network.hosts];
    for (Route[] layer : routes) {
      Arrays.fill(layer, Route.ABSENT);
    }
    children = new int[network.layers][network.hosts + 1];
    perAverageLayer = 1 / Arrays.stream(network.cost).average().orElseThrow();
  }

  Route route(int layer, int host) {
    return routes[layer][host];
  }

  boolean receives(int layer, int host) {
    return routes[layer][host] != Route.ABSENT;
  }

  int children(int layer, int node) {
    return children[layer][node];
  }

  /** Transfers between the injector and a node, or {@link Network#NONE} if it is cut off. */
  int depth(int layer, int node) {
    int depth = 0;
    for (int at = node; at != network.injector; at = routes[layer][at].sender) {
      if (at == NONE) {
        return NONE;
      }
      depth++;
    }
    return depth;
  }

  /** How many layers a host plays. */
  int plays(int host) {
    int layer = 0;
    while (layer < network.ceiling[host] && receives(layer, host)) {
      layer++;
    }
    return layer;
  }

  boolean feasible() {
    return overloaded == 0;
  }

  /** The weighted overload that the changes since the last commit have added. */
  double strain() {
    return strain;
  }

  /** The lengths of all routes together. */
  int hops() {
    return hops;
  }

  /** What {@code amount} more on a link would add to {@link #strain}. */
  double strainOf(int link, long amount) {
    long excess = load[link] - network.capacity[link];
    return excess <= 0 && excess + amount <= 0
        ? 0
        : weight[link] * (penalty(excess + amount) - penalty(excess));
  }

  /** A slight overload counts as half a layer, because a whole transfer must move to end it. */
  private double penalty(long excess) {
    double layers = excess * perAverageLayer;
    return excess <= 0 ? 0 : layers < 1 ? (1 + layers) / 2 : layers;
  }

  void set(int layer, int host, Route route) {
    changes.add(new Change(layer, host, routes[layer][host]));
    replace(layer, host, route);
  }

  void cut(int layer, int host) {
    set(layer, host, Route.ABSENT);
  }

  /** Cuts a host that neither plays a layer nor passes it on, and likewise those above it. */
  void prune(int layer, int host, IntUnaryOperator plays) {
    int at = host;
    while (at != NONE
        && at != network.injector
        && children[layer][at] == 0
        && plays.applyAsInt(at) <= layer) {
      int sender = routes[layer][at].sender;
      cut(layer, at);
      at = sender;
    }
  }

  /** A point to {@link #undo} to. */
  int mark() {
    return changes.size();
  }

  void undo(int mark) {
    while (changes.size() > mark) {
      Change change = changes.remove(changes.size() - 1);
      replace(change.layer, change.host, change.before);
    }
  }

  void commit() {
    changes.clear();
    strain = 0;
  }

  Route[][] snapshot() {
    return Arrays.stream(routes).map(Route[]::clone).toArray(Route[][]::new);
  }

  void restore(Route[][] snapshot) {
    for (int layer = 0; layer < network.layers; layer++) {
      for (int host = 0; host < network.hosts; host++) {
        replace(layer, host, snapshot[layer][host]);
      }
    }
    commit();
  }

  /** The plan, without transfers that serve nobody. */
  Plan toPlan() {
    List<Plan.Transfer> transfers = new ArrayList<>();
    List<Integer> viewers = new ArrayList<>();
    for (int layer = 0; layer < network.layers; layer++) {
      int playing = 0;
      for (int host = 0; host < network.hosts; host++) {
        prune(layer, host, this::plays);
        playing += plays(host) > layer ? 1 : 0;
      }
      viewers.add(playing);
      for (Route route : routes[layer]) {
        if (route != Route.ABSENT) {
          String[] path = new String[route.links.length + 1];
          Arrays.setAll(
              path,
              i -> network.names.get(i == 0 ? route.sender : network.head[route.links[i - 1]]));
          transfers.add(new Plan.Transfer(layer, List.of(path)));
        }
      }
    }
    return new Plan(List.copyOf(transfers), List.copyOf(viewers));
  }

  private void replace(int layer, int host, Route route) {
    count(layer, routes[layer][host], -1);
    routes[layer][host] = route;
    count(layer, route, 1);
  }

  private void count(int layer, Route route, int sign) {
    if (route == Route.ABSENT) {
      return;
    }
    children[layer][route.sender] += sign;
    hops += sign * route.links.length;
    long amount = sign * network.cost[layer];
    for (int link : route.links) {
      strain += strainOf(link, amount);
      overloaded -= load[link] > network.capacity[link] ? 1 : 0;
      load[link] += amount;
      overloaded += load[link] > network.capacity[link] ? 1 : 0;
    }
  }
}
