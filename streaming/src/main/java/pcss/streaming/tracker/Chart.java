package pcss.streaming.tracker;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;

/**
 * Draws the network of one audience as a case for the planner.
 *
 * <p>The injector is imaginary, and feeds the nodes that hold the stream for free. Without a
 * topology, a node reaches its own zone freely and all else through its uplink. Viewers hang on
 * their door. Only if the door's uplink is limited are they offered the other nodes, one hop
 * further away. Browsers that can relay meet in a mesh, where they are nearer to each other than to
 * any node.
 */
final class Chart {
  private static final String INJECTOR = "*";
  private static final String NODE = "node ";
  private static final String VIEWER = "viewer ";
  private static final double FREE = 1e12;

  /** One direction of a link. The same real link has the same names in every stream's chart. */
  record Hop(String from, String to) {}

  private final World world;
  private final Show show;
  private final Map<Hop, Double> capacities = new LinkedHashMap<>();
  private final List<RoutingCase.Host> hosts = new ArrayList<>();
  private final Map<String, String> peers = new HashMap<>();
  private final Set<String> suspects;

  /** {@code limits} has the sites whose shared link has shown a limit. */
  Chart(World world, Show show, Collection<Seat> viewers, Map<Site, Long> limits) {
    this.world = world;
    this.show = show;
    this.suspects =
        viewers.stream()
            .flatMap(seat -> Stream.ofNullable(seat.peer()))
            .map(Seat.Peer::suspect)
            .collect(Collectors.toSet());
    Topology topology = world.topology();
    for (World.Station node : world.stations()) {
      hosts.add(new RoutingCase.Host(NODE + node.id(), 0, true));
      boolean unmapped = topology != null && topology.placeOf(node).isEmpty();
      // Where there is nothing to plan by, a node finds the stream as it does any file.
      if (unmapped || isHolder(node) || world.stations().stream().noneMatch(this::isHolder)) {
        link(INJECTOR, NODE + node.id(), FREE);
      }
      link(NODE + node.id(), exit(node), node.uplink() > 0 ? node.uplink() : FREE);
    }
    if (topology == null) {
      joinZones();
    } else {
      follow(topology);
    }
    viewers.stream()
        .collect(Collectors.groupingBy(Seat::site, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (site, members) ->
                world
                    .station(site.door())
                    .ifPresent(door -> attach(site, door, members, limits.get(site))));
  }

  private boolean isHolder(World.Station node) {
    return show.holders().contains(node.id());
  }

  private static String exit(World.Station node) {
    return "exit " + node.id();
  }

  private static String place(String name) {
    return "place " + name;
  }

  private void link(String from, String to, double capacity) {
    capacities.put(new Hop(from, to), capacity);
  }

  private void joinZones() {
    for (World.Station from : world.stations()) {
      for (World.Station to : world.stations()) {
        if (!from.equals(to)) {
          link(from.zone().equals(to.zone()) ? NODE + from.id() : exit(from), NODE + to.id(), FREE);
        }
      }
    }
  }

  private void follow(Topology topology) {
    topology.links().forEach(link -> link(place(link.from()), place(link.to()), link.capacity()));
    for (World.Station node : world.stations()) {
      topology
          .placeOf(node)
          .ifPresent(
              name -> {
                link(exit(node), place(name), FREE);
                link(place(name), NODE + node.id(), FREE);
              });
    }
  }

  private void attach(Site site, World.Station door, List<Seat> members, @Nullable Long limit) {
    String hub = hub(site, door, members.stream().anyMatch(Seat::doorOnly));
    if (limit != null) {
      String shared = "site " + site.door() + " " + site.address();
      link(hub, shared, limit);
      hub = shared;
    }
    for (Seat seat : members) {
      Seat.Peer peer = seat.peer();
      String viewer = VIEWER + seat.viewer();
      if (peer == null) {
        link(hub, viewer, FREE);
      } else {
        // Behind a link that counts, or with one node in reach, peers keep to their neighbours.
        boolean apart = limit != null || world.topology() != null || seat.doorOnly();
        String mesh = "mesh " + show.id() + " " + peer.cohort() + (apart ? " " + hub : "");
        link(hub, mesh, FREE);
        link(mesh, viewer, (double) show.cost(seat.ceiling()));
        link(viewer, mesh, suspects.contains(peer.id()) ? 0 : (double) peer.capacity());
        peers.put(viewer, peer.id());
      }
      hosts.add(new RoutingCase.Host(viewer, seat.ceiling(), peer != null));
    }
  }

  private String hub(Site site, World.Station door, boolean doorOnly) {
    Topology topology = world.topology();
    if (topology != null) {
      return topology.placeOf(site.address()).map(Chart::place).orElse(exit(door));
    }
    if (doorOnly || door.uplink() == 0) {
      return exit(door);
    }
    String hub = "hub " + door.id();
    if (capacities.putIfAbsent(new Hop(exit(door), hub), FREE) == null) {
      String detour = "detour " + door.id();
      link(detour, hub, FREE);
      world.stations().stream()
          .filter(other -> !other.equals(door))
          .forEach(other -> link(exit(other), detour, FREE));
    }
    return hub;
  }

  int layers() {
    return show.costs().size();
  }

  /** The case for the first few layers, on what other streams leave of each link. */
  RoutingCase toCase(int layers, Map<Hop, Double> taken) {
    List<RoutingCase.Link> links = new ArrayList<>();
    capacities.forEach(
        (hop, capacity) ->
            links.add(
                new RoutingCase.Link(
                    hop.from, hop.to, Math.max(0, capacity - taken.getOrDefault(hop, 0.0)))));
    List<Double> costs = show.costs().stream().limit(layers).map(Long::doubleValue).toList();
    return new RoutingCase(costs, INJECTOR, links, hosts);
  }

  /** Adds a plan's loads to {@code taken}, or with a sign of -1 takes them out again. */
  void addLoads(Plan plan, int sign, Map<Hop, Double> taken) {
    for (Plan.Transfer transfer : plan.transfers()) {
      double cost = sign * (double) show.costs().get(transfer.layer());
      List<String> path = transfer.path();
      for (int i = 1; i < path.size(); i++) {
        taken.merge(new Hop(path.get(i - 1), path.get(i)), cost, Double::sum);
      }
    }
  }

  /**
   * Leaves each mesh one feed of each layer, to a relay if there is one. A repair keeps any route
   * that works, so it would never move the others to peers that have room for them by now.
   */
  Plan withoutSpareFeeds(Plan plan) {
    Set<String> relays =
        plan.transfers().stream().map(Plan.Transfer::sender).collect(Collectors.toSet());
    Set<String> fed = new HashSet<>();
    List<Plan.Transfer> kept = new ArrayList<>(plan.transfers());
    kept.sort(Comparator.comparing(transfer -> !relays.contains(transfer.receiver())));
    kept.removeIf(
        transfer ->
            peers.containsKey(transfer.receiver())
                && !transfer.sender().startsWith(VIEWER)
                && !fed.add(transfer.layer() + transfer.path().get(transfer.path().size() - 2)));
    return new Plan(kept, plan.viewersPerLayer());
  }

  /** Whether some viewer gets less than it can use. */
  boolean fallsShort(Plan plan) {
    return plan.viewersPerLayer().stream().mapToInt(count -> count).sum()
        < hosts.stream().mapToInt(RoutingCase.Host::maxLayers).sum();
  }

  /**
   * A plan in terms of those who really send and receive. A path that leads through a node makes
   * that node a relay.
   */
  Routes routes(Plan plan) {
    Routes routes = new Routes(show.costs().size());
    Map<String, List<Plan.Transfer>> bySender =
        plan.transfers().stream().collect(Collectors.groupingBy(Plan.Transfer::sender));
    // From the injector down, so that each node's feed has the layer already, and none is circular.
    Deque<Plan.Transfer> next = new ArrayDeque<>(bySender.getOrDefault(INJECTOR, List.of()));
    for (Plan.Transfer transfer; (transfer = next.poll()) != null; ) {
      int layer = transfer.layer();
      String last = Routes.STORE;
      for (String stop : transfer.path()) {
        if (stop.startsWith(NODE)) {
          routes.feed(stop.substring(NODE.length()), layer, last);
          last = stop.substring(NODE.length());
        } else if (stop.startsWith(VIEWER)) {
          if (stop.equals(transfer.receiver())) {
            routes.serve(stop.substring(VIEWER.length()), layer, last);
          }
          last = Tracker.PEER + peers.get(stop);
        }
      }
      bySender.getOrDefault(transfer.receiver(), List.of()).stream()
          .filter(onward -> onward.layer() == layer)
          .forEach(next::add);
    }
    return routes;
  }
}
