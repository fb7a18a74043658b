package pcss.supernode.cluster;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetAddress;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.copies.RepairPolicy;
import pcss.supernode.cluster.reading.CacheSizes;
import pcss.supernode.cluster.roster.Address;

/**
 * How a node takes part in a cluster.
 *
 * @param bind the address to listen on
 * @param shownHost what a founder tells others when it listens on every address
 * @param port the first cluster port; null for the one it had, or else 7100; 0 picks free ones
 * @param advertise where others reach this node, if not where it listens; port 0 for the same port
 * @param zone null for the one it had
 * @param edgeLevel 0 for a node that stores copies; counts only when it joins
 * @param snapshotEvery the journal's entries between snapshots
 */
public record ClusterSettings(
    InetAddress bind,
    String shownHost,
    @Nullable Integer port,
    @Nullable Address advertise,
    @Nullable String zone,
    int edgeLevel,
    @Nullable String invite,
    RepairPolicy repair,
    int snapshotEvery,
    CacheSizes caches) {
  public static final int DEFAULT_PORT = 7100;
  public static final int MAX_PORT = 65_535 - 4;
  public static final int MAX_EDGE_LEVEL = 8;
  private static final Pattern ZONE = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._/-]{0,63}");

  /** Throws a sentence for the user unless these settings can work. */
  public void requireValid() throws IOException {
    if (port != null && (port < 0 || port > MAX_PORT)) {
      throw new IOException(
          "The cluster port must be from 0 to " + MAX_PORT + ", not " + port + ".");
    }
    if (advertise != null && advertise.port() > MAX_PORT) {
      throw new IOException("The port to advertise must be at most " + MAX_PORT + ".");
    }
    if (zone != null && !ZONE.matcher(zone).matches()) {
      throw new IOException(
          "A zone's name has 1 to 64 letters, digits, spaces and . _ / -, and starts with a letter"
              + " or digit.");
    }
    if (edgeLevel < 0 || edgeLevel > MAX_EDGE_LEVEL) {
      throw new IOException("An edge's level must be from 1 to " + MAX_EDGE_LEVEL + ".");
    }
  }

  String zoneOr(String earlier) {
    return requireNonNullElse(zone, earlier);
  }
}
