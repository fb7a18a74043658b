package pcss.streaming.tracker;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The live nodes, and the network between them.
 *
 * @param topology null if the operator has given none
 */
public record World(List<Station> stations, @Nullable Topology topology) {
  /**
   * A node of the service.
   *
   * @param uplink the bits a second that it may send out of its zone; 0 for no limit
   */
  public record Station(String id, String zone, long uplink) {}

  Optional<Station> station(String id) {
    return stations.stream().filter(station -> station.id.equals(id)).findFirst();
  }
}
