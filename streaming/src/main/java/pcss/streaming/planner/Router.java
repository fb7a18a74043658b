package pcss.streaming.planner;

import static pcss.streaming.planner.Network.NONE;

import java.util.Arrays;
import java.util.SplittableRandom;
import pcss.streaming.planner.Forest.Route;

/**
 * Finds the cheapest way to bring a layer to a host. All shortest paths to it form an acyclic
 * graph, so one pass over that prices every sender.
 */
final class Router {
  /** The price of a hop, where overloading a link by a layer costs about 1. */
  static final double HOP = 0.04;

  /** Among senders that are equally near, those close to the injector lag least. */
  private static final double DEPTH = 0.001;

  /** Bandwidth to leave free where there is a choice. */
  final long[] reserved;

  private final Forest forest;
  private final Network network;
  private final SplittableRandom random;
  private final double[] price;
  private final int[] next;
  private final int[] pricedIn;
  private int search;
  private short[] hops = new short[0];
  private long amount;
  private boolean mayOverload;
  private long work;

  Router(Forest forest, SplittableRandom random) {
    this.forest = forest;
    this.network = forest.network;
    this.random = random;
    reserved = new long[network.capacity.length];
    price = new double[network.names.size()];
    next = new int[price.length];
    pricedIn = new int[price.length];
  }

  /** Steps taken so far. This is the planner's clock, so that a seed always gives one result. */
  long work() {
    return work;
  }

  void charge(int steps) {
    work += steps;
  }

  /** Connects a host that lacks a layer to a node that has it, if it can. */
  boolean attach(int layer, int host, boolean overload) {
    if (!begin(layer, host, overload)) {
      return false;
    }
    int best = NONE;
    double lowest = Double.POSITIVE_INFINITY;
    int senders = network.hosts + 1;
    work += senders;
    for (int i = 0, sender = random.nextInt(senders); i < senders; i++) {
      sender = sender == network.injector ? 0 : sender + 1;
      if (network.uplink[sender] >= amount
          && (sender == network.injector || forest.receives(layer, sender))
          && hops[sender] != NONE
          && hops[sender] * HOP < lowest
          && price(sender) < lowest) {
        int depth = forest.depth(layer, sender);
        double total = price[sender] + DEPTH * depth;
        if (depth != NONE && total < lowest) {
          lowest = total;
          best = sender;
        }
      }
    }
    if (best != NONE) {
      forest.set(layer, host, route(best, host));
    }
    return best != NONE;
  }

  /** Connects a host that lacks a layer to the given sender, if it can. */
  boolean connect(int layer, int sender, int host, boolean overload) {
    boolean possible =
        begin(layer, host, overload)
            && network.uplink[sender] >= amount
            && hops[sender] != NONE
            && Double.isFinite(price(sender));
    if (possible) {
      forest.set(layer, host, route(sender, host));
    }
    return possible;
  }

  /** Whether a layer fits on the last link to a host, if it has only one. */
  boolean hasRoom(int layer, int host) {
    int last = network.lastLink[host];
    return last == NONE || forest.load[last] + network.cost[layer] <= network.capacity[last];
  }

  /** Whether a route that is in the forest crosses a link that is short of what is reserved. */
  boolean takesReserved(Route route) {
    return Arrays.stream(route.links)
        .anyMatch(link -> forest.load[link] + reserved[link] > network.capacity[link]);
  }

  private boolean begin(int layer, int host, boolean overload) {
    search++;
    hops = network.around(host).hops();
    amount = network.cost[layer];
    mayOverload = overload;
    price[network.anchor(host)] = 0;
    pricedIn[network.anchor(host)] = search;
    return overload || hasRoom(layer, host);
  }

  private double price(int node) {
    if (pricedIn[node] == search) {
      return price[node];
    }
    double lowest = Double.POSITIVE_INFINITY;
    work += network.onward[node].length;
    for (int link : network.onward[node]) {
      if (hops[network.head[link]] == hops[node] - 1) {
        double toll = toll(link);
        double total =
            toll <= lowest && Double.isFinite(toll) ? toll + price(network.head[link]) : toll;
        if (total < lowest || (total == lowest && random.nextBoolean())) {
          lowest = total;
          next[node] = link;
        }
      }
    }
    pricedIn[node] = search;
    price[node] = lowest;
    return lowest;
  }

  private double toll(int link) {
    long room = network.capacity[link] - forest.load[link] - amount;
    if (room >= 0) {
      return room >= reserved[link] ? HOP : HOP + 1;
    }
    return mayOverload ? HOP + forest.strainOf(link, amount) : Double.POSITIVE_INFINITY;
  }

  private Route route(int sender, int host) {
    int last = network.lastLink[host];
    int[] links = new int[hops[sender] + (last == NONE ? 0 : 1)];
    for (int i = 0, node = sender; i < links.length; i++) {
      links[i] = i < hops[sender] ? next[node] : last;
      node = network.head[links[i]];
    }
    return new Route(sender, links);
  }
}
