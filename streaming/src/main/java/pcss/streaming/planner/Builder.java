package pcss.streaming.planner;

import static pcss.streaming.planner.Network.NONE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import pcss.streaming.planner.Forest.Route;
import pcss.streaming.routes.Plan;

/**
 * Builds a feasible plan a layer at a time, keeping what it can of an earlier one. A layer is built
 * before any above it takes bandwidth, so it pushes them aside, but only where it has no other way.
 */
final class Builder {
  private static final int SPLICES = 12;
  private static final int RECRUITS = 16;

  private final Forest forest;
  private final Network network;
  private final Router router;
  private final Route[][] earlier;

  /** For each layer, the hosts that had it in the earlier plan. */
  private final boolean[][] had;

  /** All hosts, those that can send most first, since they make room for others. */
  private final int[] order;

  Builder(Forest forest, Router router, List<Plan.Transfer> kept) {
    this.forest = forest;
    this.network = forest.network;
    this.router = router;
    earlier = forest.snapshot();
    had = new boolean[network.layers][network.hosts];
    order =
        IntStream.range(0, network.hosts)
            .boxed()
            .sorted(Comparator.comparingLong(host -> -network.uplink[host]))
            .mapToInt(host -> host)
            .toArray();
    kept.forEach(this::remember);
  }

  private void remember(Plan.Transfer transfer) {
    int layer = transfer.layer();
    int host = network.find(transfer.receiver());
    if (layer < network.layers && host != NONE && host < network.hosts) {
      had[layer][host] = true;
      int[] links = network.linksAlong(transfer.path());
      if (links != null) {
        earlier[layer][host] = new Route(network.find(transfer.sender()), links);
        for (int link : links) {
          router.reserved[link] += network.cost[layer];
        }
      }
    }
  }

  /** Adds a layer. Those below must be built, and none above. */
  void build(int layer) {
    keep(layer);
    do {
      serve(layer);
    } while (splitLostBranches(layer));
    recruit(layer);
    for (int host : order) {
      forest.prune(layer, host, forest::plays);
    }
    forest.commit();
  }

  /** Where a branch found no way back, lets the branches below its head look for themselves. */
  private boolean splitLostBranches(int layer) {
    int[] orphans =
        Arrays.stream(order)
            .filter(host -> forest.receives(layer, host))
            .filter(host -> forest.route(layer, host).sender != network.injector)
            .filter(host -> !forest.receives(layer, forest.route(layer, host).sender))
            .toArray();
    for (int host : orphans) {
      forest.cut(layer, host);
    }
    return orphans.length > 0;
  }

  private void keep(int layer) {
    for (int host : order) {
      Route route = earlier[layer][host];
      for (int link : route.links) {
        router.reserved[link] -= network.cost[layer];
      }
      int mark = forest.mark();
      forest.set(layer, host, route);
      if (!forest.feasible()) {
        forest.undo(mark);
      }
    }
    for (int host : order) {
      forest.prune(layer, host, forest::plays);
    }
  }

  private void serve(int layer) {
    // Anchors that no sender reaches, which stays so until another relay is connected.
    BitSet blocked = new BitSet();
    for (boolean progress = true; progress; ) {
      progress = false;
      for (int host : order) {
        boolean headsBranch = !forest.receives(layer, host) && forest.children(layer, host) > 0;
        if (!(headsBranch || wants(layer, host)) || !router.hasRoom(layer, host)) {
          continue;
        }
        int anchor = network.anchor(host);
        // One that the earlier plan left at this layer is not worth another's route.
        boolean maySplice = had[layer][host] || !had[Math.max(0, layer - 1)][host];
        if ((!blocked.get(anchor) && router.attach(layer, host, false))
            || (maySplice && splice(layer, host))) {
          if (network.uplink[host] > 0) {
            blocked.clear();
            progress = true;
          }
        } else {
          blocked.set(anchor);
        }
      }
    }
  }

  /** Puts a relay between a neighbour and its sender. */
  private boolean splice(int layer, int relay) {
    if (network.uplink[relay] < network.cost[layer]) {
      return false;
    }
    int tries = 0;
    for (int other : network.around(relay).neighbours()) {
      if (forest.depth(layer, other) != NONE && tries++ < SPLICES) {
        int mark = forest.mark();
        int sender = forest.route(layer, other).sender;
        forest.cut(layer, other);
        if (router.connect(layer, sender, relay, false) && router.attach(layer, other, false)) {
          return true;
        }
        forest.undo(mark);
      }
    }
    return false;
  }

  /** Brings the layer to relays that do not play it, where that gains viewers or saves hops. */
  private void recruit(int layer) {
    int[] waiting = Arrays.stream(order).filter(host -> wants(layer, host)).toArray();
    int tries = 0;
    for (int relay : order) {
      if (network.uplink[relay] == 0 || tries == RECRUITS) {
        return;
      }
      if (forest.receives(layer, relay) || wants(layer, relay)) {
        continue;
      }
      tries++;
      int mark = forest.mark();
      int hops = forest.hops();
      boolean gained = false;
      if (router.attach(layer, relay, false) || splice(layer, relay)) {
        for (int host : waiting) {
          gained |= wants(layer, host) && router.connect(layer, relay, host, false);
        }
        if (network.ceiling[relay] == 0) {
          takeOver(layer, relay);
        }
      }
      if (gained || forest.hops() < hops) {
        serve(layer);
      } else {
        forest.undo(mark);
      }
    }
  }

  /**
   * Lets a relay serve the hosts that are nearer to it than to their senders, if no upper layer
   * pays for it.
   */
  private void takeOver(int layer, int relay) {
    for (int host : order) {
      if (network.distance(relay, host) < forest.route(layer, host).links.length) {
        int mark = forest.mark();
        forest.cut(layer, host);
        if (forest.depth(layer, relay) == NONE
            || !router.connect(layer, relay, host, false)
            || router.takesReserved(forest.route(layer, host))) {
          forest.undo(mark);
        }
      }
    }
  }

  private boolean wants(int layer, int host) {
    return layer < network.ceiling[host] && forest.plays(host) == layer;
  }
}
