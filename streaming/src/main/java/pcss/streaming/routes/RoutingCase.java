package pcss.streaming.routes;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A network and those who want a video on it. Bandwidths are in any one unit. A case that breaks a
 * rule is refused with an {@link IllegalArgumentException} that names the field.
 *
 * @param layerCosts the bandwidth of each layer, base first
 * @param injector the node that has every layer
 * @param hosts the nodes that may receive; every other node only forwards
 */
public record RoutingCase(
    List<Double> layerCosts, String injector, List<Link> links, List<Host> hosts) {
  private static final int MAX_LAYERS = 8;
  private static final int MAX_NODES = 5_000;
  private static final int MAX_LINKS = 50_000;

  /** One direction of a connection. */
  public record Link(String from, String to, double capacity) {}

  /**
   * A viewer, a relay, or both.
   *
   * @param maxLayers how many layers it can play; 0 for a pure relay
   * @param relay whether it may send
   */
  public record Host(String node, int maxLayers, boolean relay) {}

  public RoutingCase {
    layerCosts = List.copyOf(layerCosts);
    links = List.copyOf(links);
    hosts = List.copyOf(hosts);
    if (layerCosts.isEmpty() || layerCosts.size() > MAX_LAYERS) {
      throw new IllegalArgumentException("layerCosts must list 1 to " + MAX_LAYERS + " layers.");
    }
    for (int i = 0; i < layerCosts.size(); i++) {
      double cost = layerCosts.get(i);
      require(cost >= 0.001 && cost <= 1e9, "layerCosts[%d] must be from 0.001 to 1e9.", i);
    }
    Set<String> nodes = checkedNodes(links);
    if (!nodes.contains(injector)) {
      throw new IllegalArgumentException("injector names a node that is on no link.");
    }
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < hosts.size(); i++) {
      Host host = hosts.get(i);
      require(nodes.contains(host.node), "hosts[%d].node names a node that is on no link.", i);
      require(!host.node.equals(injector), "hosts[%d].node is the injector.", i);
      require(seen.add(host.node), "hosts[%d].node repeats an earlier host.", i);
      require(host.maxLayers >= 0, "hosts[%d].maxLayers cannot be negative.", i);
    }
  }

  public RoutingCase withHosts(List<Host> others) {
    return new RoutingCase(layerCosts, injector, links, others);
  }

  /** How many hosts play anything. */
  public int viewers() {
    return (int) hosts.stream().filter(host -> host.maxLayers > 0).count();
  }

  /** The nodes on some links, which must keep the rules of a case. */
  public static Set<String> checkedNodes(List<Link> links) {
    require(links.size() <= MAX_LINKS, "links may have at most %d entries.", MAX_LINKS);
    Set<String> nodes = new HashSet<>();
    Set<List<String>> seen = new HashSet<>();
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      require(!link.from.equals(link.to), "links[%d].to is the same node as its from.", i);
      require(seen.add(List.of(link.from, link.to)), "links[%d] repeats an earlier link.", i);
      require(
          link.capacity >= 0 && link.capacity <= 1e12,
          "links[%d].capacity must be from 0 to 1e12.",
          i);
      nodes.add(link.from);
      nodes.add(link.to);
    }
    require(nodes.size() <= MAX_NODES, "links may name at most %d nodes.", MAX_NODES);
    return nodes;
  }

  private static void require(boolean holds, String message, int number) {
    if (!holds) {
      throw new IllegalArgumentException(message.replace("%d", Integer.toString(number)));
    }
  }
}
