package pcss.streaming.tracker;

import org.jspecify.annotations.Nullable;

/**
 * What a viewer last said. Rates are bits a second.
 *
 * @param door the node that the viewer talks to
 * @param address where it connects from; viewers with one address may share a link
 * @param maxLayers how many its screen, or its own choice, calls for
 * @param bandwidth measured while it downloads; 0 if unknown
 * @param received what has lately arrived, pauses included
 * @param doorOnly whether it has failed to reach another node
 * @param offer null unless it is a peer of other browsers
 */
public record Report(
    String viewer,
    String door,
    String address,
    int maxLayers,
    long bandwidth,
    long received,
    boolean doorOnly,
    @Nullable Offer offer) {
  /** How many layers it can use. A measurement never denies it the base. */
  int ceiling(Show show) {
    int layers = Math.min(maxLayers, show.costs().size());
    while (layers > 1 && bandwidth > 0 && show.cost(layers) > bandwidth) {
      layers--;
    }
    return layers;
  }

  Site site() {
    return new Site(door, address);
  }
}
