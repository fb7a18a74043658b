package pcss.supernode.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.streaming.tracker.Topology;
import pcss.streaming.tracker.World;
import pcss.supernode.cluster.Fellows;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;

/**
 * The video settings of all nodes. Each keeps its own in a record, so that every node can be the
 * tracker, and can tell a page which others it may fetch from. Thread-safe.
 */
final class Stations {
  private static final String PREFIX = "video-node/";

  private record Known(long revision, Map<String, VideoSettings> byNode) {}

  private record Parsed(String text, Topology topology) {}

  private final Records records;
  private final Fellows fellows;
  private final VideoSettings own;
  private volatile Known known = new Known(-1, Map.of());
  private volatile @Nullable Parsed parsed;

  Stations(Records records, Fellows fellows, VideoSettings own) {
    this.records = records;
    this.fellows = fellows;
    this.own = own;
  }

  /** Tells the others of this node's settings, and learns theirs. */
  void exchange() throws VfsException {
    if (fellows.isAlone()) {
      return;
    }
    long revision = records.revision();
    if (revision != known.revision) {
      Map<String, VideoSettings> all = new HashMap<>();
      for (Records.Item item : records.all(PREFIX)) {
        all.put(
            item.key().substring(PREFIX.length()),
            Documents.read(item.value().getBytes(UTF_8), VideoSettings.class));
      }
      known = new Known(revision, all);
    }
    String key = PREFIX + fellows.self().id();
    if (!own.equals(known.byNode.get(fellows.self().id()))) {
      long expected = records.get(key).map(Records.Item::revision).orElse(0L);
      records.update(
          List.of(new Records.Edit(key, expected, new String(Documents.write(own), UTF_8))));
    }
  }

  private VideoSettings of(Member node) {
    return node.id().equals(fellows.self().id())
        ? own
        : known.byNode.getOrDefault(node.id(), VideoSettings.DEFAULT);
  }

  /** Empty for this node, which a browser has reached already. */
  Optional<String> urlOf(Member node) {
    return Optional.ofNullable(of(node).url())
        .filter(url -> !node.id().equals(fellows.self().id()))
        .filter(VideoSettings.ORIGIN.asMatchPredicate());
  }

  /** Of several nodes with a topology, the one with the least id counts. */
  World world() {
    List<World.Station> stations =
        fellows.live().stream()
            .map(node -> new World.Station(node.id(), node.zone(), of(node).uplink()))
            .toList();
    return new World(
        stations,
        fellows.all().stream()
            .sorted(Comparator.comparing(Member::id))
            .flatMap(node -> Stream.ofNullable(of(node).topology()))
            .findFirst()
            .map(this::parse)
            .orElse(null));
  }

  private Topology parse(String text) {
    Parsed last = parsed;
    if (last == null || !last.text.equals(text)) {
      last = new Parsed(text, Topology.parse(text));
      parsed = last;
    }
    return last.topology;
  }
}
