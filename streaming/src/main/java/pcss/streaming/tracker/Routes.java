package pcss.streaming.tracker;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** From whom each viewer, and each node, gets each layer of one stream. */
final class Routes {
  /** Stands for a sender where a node reads the layer as it does any file. */
  static final String STORE = "";

  private final int layers;
  private final Map<String, Map<Integer, String>> feeds = new HashMap<>();
  private final Map<String, Map<Integer, String>> sources = new HashMap<>();

  Routes(int layers) {
    this.layers = layers;
  }

  /** The first feed that a node is given for a layer stays. */
  void feed(String node, int layer, String from) {
    feeds.computeIfAbsent(node, unused -> new HashMap<>()).putIfAbsent(layer, from);
  }

  void serve(String viewer, int layer, String from) {
    sources.computeIfAbsent(viewer, unused -> new HashMap<>()).put(layer, from);
  }

  List<String> feedsOf(String node) {
    Map<Integer, String> known = feeds.getOrDefault(node, Map.of());
    return IntStream.range(0, layers).mapToObj(layer -> known.getOrDefault(layer, STORE)).toList();
  }

  /** One for each layer that the viewer plays. */
  List<String> sourcesOf(String viewer) {
    Map<Integer, String> known = sources.getOrDefault(viewer, Map.of());
    return IntStream.range(0, layers)
        .takeWhile(known::containsKey)
        .mapToObj(layer -> requireNonNull(known.get(layer)))
        .toList();
  }
}
