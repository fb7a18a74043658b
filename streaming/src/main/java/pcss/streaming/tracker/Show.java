package pcss.streaming.tracker;

import java.util.List;
import java.util.Set;

/**
 * A stream, as far as planning goes.
 *
 * @param costs each layer's bits a second, the audio being part of the base
 * @param holders the nodes that store all of it
 */
public record Show(String id, List<Long> costs, Set<String> holders) {
  long cost(int layers) {
    return costs.stream().limit(layers).mapToLong(cost -> cost).sum();
  }
}
