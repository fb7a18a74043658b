package pcss.streaming.routes;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Who sends each layer to whom.
 *
 * @param viewersPerLayer how many viewers play each layer
 */
public record Plan(List<Transfer> transfers, List<Integer> viewersPerLayer) {
  /** One layer on its way along the nodes of {@code path}, both ends included. */
  public record Transfer(int layer, List<String> path) {
    public String sender() {
      return path.get(0);
    }

    public String receiver() {
      return path.get(path.size() - 1);
    }
  }

  /** Whether this has more viewers at the lowest layer where the two plans differ. */
  public boolean beats(Plan other) {
    return lead(other) > 0;
  }

  /** How many more viewers this has at the lowest layer where the two plans differ. */
  public int lead(Plan other) {
    return IntStream.range(0, viewersPerLayer.size())
        .map(layer -> viewersPerLayer.get(layer) - other.viewersPerLayer.get(layer))
        .filter(difference -> difference != 0)
        .findFirst()
        .orElse(0);
  }
}
