package pcss.streaming.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import pcss.streaming.routes.RoutingCase;

/**
 * A case in arrays. Hosts are the nodes from 0, the injector follows them, and bandwidths are whole
 * millionths, so that sums are exact.
 *
 * <p>Most hosts are stubs, which hang on one other node, their anchor. No shortest path passes
 * through a stub, so all those of an anchor share one table of distances.
 */
final class Network {
  static final int NONE = -1;
  private static final int NEIGHBOURS = 48;

  final int layers;
  final int hosts;
  final int injector;
  final long[] cost;
  final long[] capacity;
  final int[] head;
  final List<String> names = new ArrayList<>();

  /** For each node, the links that leave it, but for those to stubs. */
  final int[][] onward;

  /** For each stub the link to it, and for other nodes {@link #NONE}. */
  final int[] lastLink;

  /** For each host, the layers that it can play and that its links could bring. */
  final int[] ceiling;

  /** For each node, the most that it could send; 0 unless it may. */
  final long[] uplink;

  private final int[] tail;
  private final int[][] incoming;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final @Nullable Surroundings[] surroundings;

  /**
   * The network as seen from an anchor.
   *
   * @param hops from each node to the anchor, or {@link #NONE}
   * @param neighbours the nearest hosts, nearest first
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read in the innermost loop.
  record Surroundings(short[] hops, int[] neighbours) {}

  Network(RoutingCase problem) {
    layers = problem.layerCosts().size();
    hosts = problem.hosts().size();
    problem.hosts().forEach(host -> number(host.node()));
    injector = number(problem.injector());
    // Rounded to the safe side, beyond the error of the multiplication.
    cost = problem.layerCosts().stream().mapToLong(c -> (long) Math.ceil(c * 1e6 - 1e-4)).toArray();
    capacity =
        problem.links().stream().mapToLong(l -> (long) (l.capacity() * 1e6 + 1e-4)).toArray();
    tail = problem.links().stream().mapToInt(link -> number(link.from())).toArray();
    head = problem.links().stream().mapToInt(link -> number(link.to())).toArray();
    incoming = linksBy(head, link -> true);
    int[][] outgoing = linksBy(tail, link -> true);
    lastLink = new int[names.size()];
    Arrays.setAll(lastLink, node -> isStub(node, outgoing[node]) ? incoming[node][0] : NONE);
    onward = linksBy(tail, link -> lastLink[head[link]] == NONE);
    surroundings = new Surroundings[names.size()];
    ceiling = new int[hosts];
    uplink = new long[hosts + 1];
    uplink[injector] = total(outgoing[injector]);
    for (int host = 0; host < hosts; host++) {
      RoutingCase.Host given = problem.hosts().get(host);
      uplink[host] = given.relay() ? total(outgoing[host]) : 0;
      long room = total(incoming[host]);
      while (ceiling[host] < Math.min(layers, given.maxLayers()) && room >= cost[ceiling[host]]) {
        room -= cost[ceiling[host]++];
      }
    }
  }

  /** The number of a node, or {@link #NONE}. */
  int find(String name) {
    return numbers.getOrDefault(name, NONE);
  }

  int anchor(int node) {
    return lastLink[node] == NONE ? node : tail[lastLink[node]];
  }

  Surroundings around(int host) {
    int anchor = anchor(host);
    Surroundings known = surroundings[anchor];
    if (known == null) {
      known = explore(anchor);
      surroundings[anchor] = known;
    }
    return known;
  }

  /** Hops from a node to another host, or the largest int if there is no way. */
  int distance(int node, int host) {
    int hops = around(host).hops[node];
    return hops == NONE ? Integer.MAX_VALUE : hops + (lastLink[host] == NONE ? 0 : 1);
  }

  /** The links along {@code path} to a host, if they are a shortest path from one who may send. */
  int @Nullable [] linksAlong(List<String> path) {
    int sender = find(path.get(0));
    int node = find(path.get(path.size() - 1));
    int[] links = new int[path.size() - 1];
    if (sender == NONE
        || sender > injector
        || uplink[sender] == 0
        || distance(sender, node) != links.length) {
      return null;
    }
    for (int i = links.length - 1; i >= 0; i--) {
      int from = find(path.get(i));
      links[i] = from == NONE ? NONE : link(from, node);
      if (links[i] == NONE) {
        return null;
      }
      node = from;
    }
    return links;
  }

  private int link(int from, int to) {
    for (int link : lastLink[to] == NONE ? onward[from] : incoming[to]) {
      if (tail[link] == from && head[link] == to) {
        return link;
      }
    }
    return NONE;
  }

  private Surroundings explore(int anchor) {
    short[] hops = new short[names.size()];
    Arrays.fill(hops, (short) NONE);
    hops[anchor] = 0;
    int[] queue = new int[hops.length];
    queue[0] = anchor;
    int size = 1;
    for (int i = 0; i < size; i++) {
      for (int link : incoming[queue[i]]) {
        if (hops[tail[link]] == NONE) {
          hops[tail[link]] = (short) (hops[queue[i]] + 1);
          queue[size++] = tail[link];
        }
      }
    }
    return new Surroundings(
        hops, Arrays.stream(queue, 0, size).filter(n -> n < hosts).limit(NEIGHBOURS).toArray());
  }

  private boolean isStub(int node, int[] outgoing) {
    return node < hosts
        && incoming[node].length == 1
        && (outgoing.length == 0
            || (outgoing.length == 1 && head[outgoing[0]] == tail[incoming[node][0]]));
  }

  private int[][] linksBy(int[] end, IntPredicate wanted) {
    int[] counts = new int[names.size()];
    int[] links = IntStream.range(0, end.length).filter(wanted).toArray();
    for (int link : links) {
      counts[end[link]]++;
    }
    int[][] grouped = new int[counts.length][];
    Arrays.setAll(grouped, node -> new int[counts[node]]);
    for (int link : links) {
      grouped[end[link]][--counts[end[link]]] = link;
    }
    return grouped;
  }

  private long total(int[] links) {
    long sum = 0;
    for (int link : links) {
      sum = Math.min(sum + capacity[link], Long.MAX_VALUE / 2);
    }
    return sum;
  }

  private int number(String name) {
    return numbers.computeIfAbsent(
        name,
        fresh -> {
          names.add(fresh);
          return names.size() - 1;
        });
  }
}
