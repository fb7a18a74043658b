package pcss.streaming.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import pcss.streaming.routes.CaseFile;
import pcss.streaming.routes.Field;
import pcss.streaming.routes.RoutingCase;

/**
 * The operator's map of the network. A node is at the place that has its id for a name, or else its
 * zone. Capacities are bits a second.
 */
public record Topology(List<RoutingCase.Link> links, List<Range> viewers) {
  private static final int MAX_LINKS = 2_000;

  /** The viewers whose addresses start with {@code prefix}, a string of bits, are at a place. */
  record Range(int addressBits, String prefix, String at) {}

  /** Throws {@link IllegalArgumentException} with a sentence that names the field at fault. */
  public static Topology parse(String json) {
    Field root = Field.parse(json.getBytes(UTF_8), "the topology");
    List<RoutingCase.Link> links = root.get("links").list(CaseFile::link);
    if (links.isEmpty() || links.size() > MAX_LINKS) {
      throw new IllegalArgumentException("links must have 1 to " + MAX_LINKS + " entries.");
    }
    Set<String> places = RoutingCase.checkedNodes(links);
    Field viewers = root.get("viewers");
    return new Topology(
        links, viewers.isMissing() ? List.of() : viewers.list(item -> range(item, places)));
  }

  private static Range range(Field item, Set<String> places) {
    Field at = item.get("at");
    at.as("a place that is on a link", name -> places.contains(name.asText()));
    Field network = item.get("network");
    String[] parts = network.text().split("/", -1);
    network.as(
        "an address range such as 10.1.0.0/16",
        unused ->
            parts.length == 2
                && InetAddresses.isInetAddress(parts[0])
                && parts[1].matches("[0-9]{1,3}")
                && Integer.parseInt(parts[1]) <= bits(parts[0]).length());
    String bits = bits(parts[0]);
    return new Range(bits.length(), bits.substring(0, Integer.parseInt(parts[1])), at.text());
  }

  private static String bits(String address) {
    StringBuilder bits = new StringBuilder();
    for (byte part : InetAddresses.forString(address).getAddress()) {
      bits.append(Integer.toBinaryString(0x100 | (part & 0xff)), 1, 9);
    }
    return bits.toString();
  }

  /** By the narrowest range that holds the address. */
  Optional<String> placeOf(String address) {
    String bits = bits(address);
    return viewers.stream()
        .filter(range -> range.addressBits == bits.length() && bits.startsWith(range.prefix))
        .max(Comparator.comparingInt(range -> range.prefix.length()))
        .map(Range::at);
  }

  Optional<String> placeOf(World.Station node) {
    return Stream.of(node.id(), node.zone())
        .filter(name -> links.stream().anyMatch(l -> l.from().equals(name) || l.to().equals(name)))
        .findFirst();
  }
}
