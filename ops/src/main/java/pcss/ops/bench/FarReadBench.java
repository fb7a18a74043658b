package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Reads in a fourth zone, whose two edge nodes hold no copies. One is started with each cache in
 * turn; the other, a level above it, has them all. The nodes' counters must confirm where each
 * answer came from.
 */
final class FarReadBench {
  private static final String ZONE = "far";
  private static final int FILES_A_ROUND = 3;
  private static final int HEADS_A_ROUND = 3;
  private static final int PHOTO_BYTES = 4 << 20;
  private static final int LARGE_BYTES = 32 << 20;

  private static final List<String> COUNTERS =
      List.of(
          "memoryHits",
          "diskHits",
          "edgeFetches",
          "holderFetches",
          "cachedLookups",
          "neighbourLookups",
          "ownerLookups",
          "failedLookups");

  /** A way to some bytes, and the only counters that it may raise. */
  private enum Way {
    OWNER("holderFetches", "ownerLookups"),
    NEIGHBOUR("holderFetches", "neighbourLookups"),
    REFERENCE("holderFetches", "cachedLookups"),
    EDGE("edgeFetches"),
    DISK("diskHits"),
    MEMORY("memoryHits");

    @SuppressWarnings("ImmutableEnumChecker")
    final Set<String> counters;

    Way(String... counters) {
      this.counters = Set.of(counters);
    }
  }

  /** One round's median read, and its mean lookup. */
  private record Timing(double readMillis, double lookupMillis) {}

  private final Lab lab;
  private final Zones zones;

  private FarReadBench(Lab lab, Zones zones) {
    this.lab = lab;
    this.zones = zones;
  }

  static void run(Lab lab, Zones zones) throws IOException, InterruptedException {
    new FarReadBench(lab, zones).run();
  }

  private void run() throws IOException, InterruptedException {
    zones.network.delay(false);
    List<List<Node.Stored>> small = store(lab.scaled(FILES_A_ROUND), Zones.SMALL);
    List<List<Node.Stored>> photos = store(1, lab.scaled(PHOTO_BYTES));
    List<List<Node.Stored>> large = store(1, lab.scaled(LARGE_BYTES));
    Node.Stored spare = zones.nodes().get(0).write(Zones.SMALL);
    zones.network.delay(true);

    Node reader = zones.add(ZONE, "references: 0, memoryBytes: 0, diskBytes: 0", "--edge", "1");
    prepare(reader, spare, small);
    smallReads("no-cache", reader, Way.OWNER, small);

    restart(reader, "references: 0, memoryBytes: 0");
    prepare(reader, spare, small);
    smallReads("disk", reader, Way.DISK, small);

    restart(reader, "memoryBytes: 0, diskBytes: 0");
    prepare(reader, spare, small);
    smallReads("reference", reader, Way.REFERENCE, small);

    // Room for every round's files, since a full cache may take one only on a later read.
    long room = (lab.rounds + 1L) * (lab.scaled(PHOTO_BYTES + LARGE_BYTES) + (1L << 20));
    Node edge = zones.add(ZONE, "memoryBytes: " + room + ", diskBytes: " + 2 * room, "--edge", "2");
    prepare(edge, spare, List.of());
    smallReads("neighbour", edge, Way.NEIGHBOUR, small);
    smallReads("memory", edge, Way.MEMORY, small);
    smallReads("edge", reader, Way.EDGE, small);
    firstAndRepeat("large", edge, large);
    firstAndRepeat("photo", edge, photos);
    zones.remove(reader);
    zones.remove(edge);
  }

  /** New files for each round. */
  private List<List<Node.Stored>> store(int count, int bytes) throws IOException {
    List<List<Node.Stored>> rounds = new ArrayList<>();
    while (rounds.size() <= lab.rounds) {
      List<Node.Stored> files = new ArrayList<>();
      while (files.size() < count) {
        files.add(zones.nodes().get(0).write(bytes));
      }
      rounds.add(files);
    }
    return rounds;
  }

  private static void restart(Node node, String caches) throws IOException, InterruptedException {
    node.product().stop();
    node.start(caches, List.of());
  }

  /** Warms a new process, and gives its caches the chance to keep some files. */
  private void prepare(Node node, Node.Stored spare, List<List<Node.Stored>> rounds)
      throws IOException, InterruptedException {
    zones.awaitWhole();
    zones.warm(200, () -> node.read(spare));
    for (Node.Stored file : rounds.stream().flatMap(List::stream).toList()) {
      node.read(file);
    }
    zones.settle();
  }

  private void smallReads(String name, Node node, Way way, List<List<Node.Stored>> rounds)
      throws IOException, InterruptedException {
    List<Timing> timings = new ArrayList<>();
    for (List<Node.Stored> files : rounds) {
      timings.add(read(node, way, files));
    }
    lab.report(new Figure("far." + name + ".read.ms", median(timings, Timing::readMillis)));
    if (way.counters.contains("holderFetches")) {
      lab.report(new Figure("far." + name + ".lookup.ms", median(timings, Timing::lookupMillis)));
    }
  }

  private void firstAndRepeat(String name, Node node, List<List<Node.Stored>> rounds)
      throws IOException, InterruptedException {
    List<Timing> firsts = new ArrayList<>();
    List<Timing> repeats = new ArrayList<>();
    List<Double> heads = new ArrayList<>();
    for (List<Node.Stored> files : rounds) {
      zones.settle();
      firsts.add(read(node, Way.OWNER, files));
      zones.settle();
      repeats.add(read(node, Way.MEMORY, files));
      for (int i = 0; i < HEADS_A_ROUND; i++) {
        heads.add(1000 * Lab.seconds(() -> node.head(files.get(0))));
      }
    }
    double first = median(firsts, Timing::readMillis);
    double repeat = median(repeats, Timing::readMillis);
    double head = Lab.percentile(heads.subList(HEADS_A_ROUND, heads.size()), 50);
    lab.report(new Figure(name + ".head.ms", head));
    lab.report(new Figure(name + ".first.ms", first));
    lab.report(new Figure(name + ".repeat.ms", repeat));
    lab.report(new Figure(name + ".ratio", repeat / first));
    lab.report(new Figure(name + ".first.transfer.ms", first - head));
    lab.report(new Figure(name + ".repeat.transfer.ms", repeat - head));
    lab.report(
        new Figure(name + ".transfer.ratio", (repeat - head) / (first - head)).wantAtMost(0.1));
  }

  private static double median(List<Timing> rounds, Function<Timing, Double> part) {
    return Lab.warmMedian(rounds.stream().map(part).toList());
  }

  private static Timing read(Node node, Way way, List<Node.Stored> files)
      throws IOException, InterruptedException {
    JsonNode before = node.status().path("cache");
    List<Double> times = new ArrayList<>();
    for (Node.Stored file : files) {
      times.add(1000 * Lab.seconds(() -> node.read(file)));
    }
    JsonNode after = node.status().path("cache");
    ToLongFunction<String> rise = name -> after.path(name).asLong() - before.path(name).asLong();
    for (String counter : COUNTERS) {
      long count = rise.applyAsLong(counter);
      if (way.counters.contains(counter) ? count < files.size() : count != 0) {
        throw new IOException(
            "%s reads were to raise only %s, but %s rose by %s."
                .formatted(files.size(), way.counters, counter, count));
      }
    }
    return new Timing(
        Lab.percentile(times, 50), rise.applyAsLong("lookupNanos") / 1e6 / files.size());
  }
}
