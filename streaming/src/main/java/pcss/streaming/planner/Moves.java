package pcss.streaming.planner;

import static pcss.streaming.planner.Network.NONE;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import pcss.streaming.planner.Forest.Route;

/**
 * The annealer's random changes. Each keeps the number of viewers promised each layer, and leaves
 * every tree whole, though it may overload links. Each must be accepted or rejected.
 */
final class Moves {
  private static final int CANDIDATES = 24;

  private final Forest forest;
  private final Network network;
  private final Router router;
  private final SplittableRandom random;
  private final int top;

  /** For each host, the number of layers that it must play. */
  private final int[] promised;

  private final IntUnaryOperator promise;

  /** Hosts waiting to be attached, and senders that lost one, in the layer being changed. */
  private final int[] loose;

  private final int[] bereft;
  private int looseCount;
  private int bereftCount;

  /**
   * The transfers on overloaded links, as {@code layer * hosts + host}; stale if the count is 0.
   */
  private final int[] congested;

  private int congestedCount;
  private int giver = NONE;
  private int taker = NONE;

  Moves(Forest forest, Router router, SplittableRandom random, int top) {
    this.forest = forest;
    this.network = forest.network;
    this.router = router;
    this.random = random;
    this.top = top;
    promised = new int[network.hosts];
    promise = host -> promised[host];
    loose = new int[network.hosts];
    bereft = new int[network.hosts];
    congested = new int[network.hosts * (top + 1)];
  }

  /**
   * Promises the top layer to one more viewer, whatever that overloads; false if none can play it.
   */
  boolean addViewer() {
    Arrays.setAll(promised, forest::plays);
    return raiseViewer() || (tradeUp() && raiseViewer());
  }

  /** Moves the lower layers from a viewer that cannot play the top one to a viewer that can. */
  private boolean tradeUp() {
    int from =
        IntStream.range(0, network.hosts).filter(h -> promised[h] == top).findFirst().orElse(NONE);
    for (int to = 0; from != NONE && to < network.hosts; to++) {
      forest.commit();
      if (network.ceiling[to] > top && trade(from, to)) {
        accept();
        return true;
      }
      reject();
    }
    return false;
  }

  /** Of a sample of those who lack only the top layer, picks the one that strains links least. */
  private boolean raiseViewer() {
    congestedCount = 0;
    int best = NONE;
    Route bestRoute = Route.ABSENT;
    double lowest = Double.POSITIVE_INFINITY;
    int start = random.nextInt(network.hosts);
    for (int i = 0, tried = 0; i < network.hosts && tried < CANDIDATES; i++) {
      int host = (start + i) % network.hosts;
      forest.commit();
      if (promised[host] == top && network.ceiling[host] > top && router.attach(top, host, true)) {
        tried++;
        if (forest.strain() < lowest) {
          lowest = forest.strain();
          best = host;
          bestRoute = forest.route(top, host);
        }
        forest.undo(0);
      }
    }
    if (best != NONE) {
      forest.set(top, best, bestRoute);
      promised[best]++;
    }
    return best != NONE;
  }

  /** Changes a forest that has an overloaded link. */
  boolean propose() {
    router.charge(30);
    int transfer = random.nextBoolean() ? congestedTransfer() : random.nextInt(congested.length);
    int layer = transfer / network.hosts;
    int host = transfer % network.hosts;
    if (!forest.receives(layer, host)) {
      return false;
    }
    return switch (random.nextInt(8)) {
      case 0 -> reroute(layer, host);
      case 1, 2 -> displace(layer, host, near(host));
      case 3, 4 -> regrow(layer, host);
      case 5 -> splice(layer, host, near(host));
      default -> trade(host, random.nextInt(network.hosts));
    };
  }

  void accept() {
    congestedCount = 0;
    giver = NONE;
  }

  void reject() {
    forest.undo(0);
    if (giver != NONE) {
      exchangePromises();
      giver = NONE;
    }
  }

  private boolean reroute(int layer, int host) {
    begin();
    loosen(layer, host);
    return reattach(layer);
  }

  /** Takes the place of another transfer, of any layer, which then looks for a new one. */
  private boolean displace(int layer, int host, int other) {
    int otherLayer = random.nextInt(top + 1);
    if (other == host || !forest.receives(otherLayer, other)) {
      return false;
    }
    int sender = forest.route(otherLayer, other).sender;
    int formerSender = forest.route(layer, host).sender;
    forest.cut(layer, host);
    forest.cut(otherLayer, other);
    if (!router.attach(layer, host, true) || !router.attach(otherLayer, other, true)) {
      return false;
    }
    forest.prune(layer, formerSender, promise);
    forest.prune(otherLayer, sender, promise);
    return true;
  }

  /** Takes a host, its children and some neighbours out of a tree, and puts them back. */
  private boolean regrow(int layer, int host) {
    begin();
    int sender = forest.route(layer, host).sender;
    dissolve(layer, sender != network.injector && random.nextBoolean() ? sender : host);
    for (int i = random.nextInt(3); i > 0; i--) {
      loosen(layer, near(host));
    }
    return reattach(layer);
  }

  /** Makes a relay the host's sender, whether or not it plays the layer. */
  private boolean splice(int layer, int host, int relay) {
    if (relay == host || network.uplink[relay] < network.cost[layer]) {
      return false;
    }
    begin();
    loosen(layer, host);
    if (forest.depth(layer, relay) == NONE) {
      if (forest.receives(layer, relay)) {
        bereft[bereftCount++] = forest.route(layer, relay).sender;
        forest.cut(layer, relay);
      }
      if (!router.attach(layer, relay, true)) {
        return false;
      }
    }
    looseCount = 0;
    if (!router.connect(layer, relay, host, true)) {
      return false;
    }
    if (random.nextBoolean()) {
      loosen(layer, near(relay));
    }
    return reattach(layer);
  }

  /** Hands a viewer's upper layers to one that has fewer. */
  private boolean trade(int from, int to) {
    if (promised[from] <= promised[to] || network.ceiling[to] < promised[from]) {
      return false;
    }
    giver = from;
    taker = to;
    exchangePromises();
    for (int layer = promised[from]; layer < promised[to]; layer++) {
      begin();
      if (forest.children(layer, from) == 0 || random.nextBoolean()) {
        dissolve(layer, from);
      }
      if (!forest.receives(layer, to) && !isLoose(to)) {
        loose[looseCount++] = to;
      }
      if (!reattach(layer)) {
        return false;
      }
    }
    return true;
  }

  private void exchangePromises() {
    int given = promised[giver];
    promised[giver] = promised[taker];
    promised[taker] = given;
  }

  private void begin() {
    looseCount = 0;
    bereftCount = 0;
  }

  private boolean isLoose(int host) {
    for (int i = 0; i < looseCount; i++) {
      if (loose[i] == host) {
        return true;
      }
    }
    return false;
  }

  private void loosen(int layer, int host) {
    if (forest.receives(layer, host)) {
      loose[looseCount++] = host;
      bereft[bereftCount++] = forest.route(layer, host).sender;
      forest.cut(layer, host);
    }
  }

  private void dissolve(int layer, int host) {
    loosen(layer, host);
    for (int other = 0; forest.children(layer, host) > 0; other++) {
      if (forest.route(layer, other).sender == host) {
        loosen(layer, other);
      }
    }
  }

  /** Attaches the loose hosts in random order, and drops the relays that are left idle. */
  private boolean reattach(int layer) {
    while (looseCount > 0) {
      int pick = random.nextInt(looseCount);
      int host = loose[pick];
      loose[pick] = loose[--looseCount];
      boolean needed = promised[host] > layer || forest.children(layer, host) > 0;
      if (needed && !router.attach(layer, host, true)) {
        return false;
      }
    }
    for (int i = 0; i < bereftCount; i++) {
      forest.prune(layer, bereft[i], promise);
    }
    return true;
  }

  /** A random host, most likely a close one. */
  private int near(int host) {
    int[] neighbours = network.around(host).neighbours();
    return neighbours.length == 0 || random.nextInt(4) == 0
        ? random.nextInt(network.hosts)
        : neighbours[random.nextInt(1 + random.nextInt(neighbours.length))];
  }

  private int congestedTransfer() {
    if (congestedCount == 0) {
      router.charge(congested.length);
      for (int layer = 0; layer <= top; layer++) {
        for (int host = 0; host < network.hosts; host++) {
          if (isCongested(forest.route(layer, host))) {
            congested[congestedCount++] = layer * network.hosts + host;
          }
        }
      }
    }
    return congested[random.nextInt(congestedCount)];
  }

  private boolean isCongested(Route route) {
    for (int link : route.links) {
      if (forest.load[link] > network.capacity[link]) {
        return true;
      }
    }
    return false;
  }
}
