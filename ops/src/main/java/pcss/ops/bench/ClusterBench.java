package pcss.ops.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Three nodes in three zones that are 50 ms apart: small requests, large uploads and size. */
final class ClusterBench {
  private static final int REQUESTS_A_TURN = 7;
  private static final int UPLOAD_BYTES = 128 << 20;

  private record Contender(String name, Node node, boolean delayed) {
    Contender near() {
      return new Contender(name, node, false);
    }

    @Override
    public String toString() {
      return name + (delayed ? "" : ".no-delay");
    }
  }

  private interface Request {
    void send(Node node) throws IOException;
  }

  private final Lab lab;
  private final Zones zones;
  private final double roundTripMillis;

  private ClusterBench(Lab lab, Zones zones) throws IOException, InterruptedException {
    this.lab = lab;
    this.zones = zones;
    this.roundTripMillis = zones.network.roundTripMillis();
  }

  static void run(Lab lab) throws IOException, InterruptedException {
    Callers.requireLinux();
    try (Zones zones = new Zones(lab)) {
      ClusterBench bench = new ClusterBench(lab, zones);
      lab.report(new Figure("round-trip.ms", bench.roundTripMillis));
      bench.form();
      bench.smallRequests();
      bench.uploads();
      FarReadBench.run(lab, zones);
      FailoverBench.run(lab, zones);
      lab.report(new Figure("join.s", Lab.percentile(zones.joinSeconds, 50)));
      lab.report(new Figure("join.slowest.s", Collections.max(zones.joinSeconds)));
    }
  }

  private void form() throws IOException, InterruptedException {
    for (String zone : List.of("a", "b", "c")) {
      zones.add(zone, "");
    }
    zones.awaitWhole();
    zones.settle();
    List<Double> sizes = new ArrayList<>();
    for (Node node : zones.nodes()) {
      sizes.add(node.product().residentMegabytes());
    }
    lab.report(new Figure("idle.MB", Lab.percentile(sizes, 50)));
  }

  private void smallRequests() throws IOException, InterruptedException {
    Node leader = zones.leader();
    List<Contender> both =
        List.of(
            new Contender("leader", leader, true),
            new Contender("follower", zones.otherThan(leader), true));
    Node.Stored file = leader.write(Zones.SMALL);
    roundTrips("write", both, node -> node.write(Zones.SMALL), 3);
    roundTrips("read", both, node -> node.read(file), Double.POSITIVE_INFINITY);
    if (zones.leader() != leader) {
      throw new IOException("The leader changed while it was being measured.");
    }
  }

  /** Counts a request's round trips by what the delay adds to it. */
  private void roundTrips(String work, List<Contender> far, Request request, double target)
      throws IOException, InterruptedException {
    List<Contender> all = new ArrayList<>();
    for (Contender each : far) {
      zones.warm(300, () -> request.send(each.node));
      all.addAll(List.of(each, each.near()));
    }
    zones.awaitHealthy();
    zones.settle();
    Map<Contender, List<Double>> millis =
        lab.alternate(
            all,
            round -> {},
            (contender, round) -> {
              zones.network.delay(contender.delayed);
              List<Double> times = new ArrayList<>();
              // The first may queue behind bytes that are still delayed.
              while (times.size() <= lab.scaled(REQUESTS_A_TURN)) {
                times.add(1000 * Lab.seconds(() -> request.send(contender.node)));
              }
              return Lab.warmMedian(times);
            });
    zones.network.delay(true);
    for (Contender each : far) {
      double with = report(work + "." + each + ".ms", millis.get(each));
      double without = report(work + "." + each.near() + ".ms", millis.get(each.near()));
      double trips = (with - without) / roundTripMillis;
      String name = work + "." + each;
      lab.report(new Figure(name + ".unrounded.trips", trips));
      lab.report(new Figure(name + ".trips", Math.rint(trips)).wantAtMost(target));
    }
  }

  private void uploads() throws IOException, InterruptedException {
    Node alone = new Node(lab, zones.network, "alone");
    alone.start("", List.of());
    Contender lone = new Contender("lone", alone, true);
    Contender three = new Contender("three", zones.leader(), true);
    Path file = lab.folder.resolve("upload");
    int bytes = lab.scaled(UPLOAD_BYTES);
    Map<Contender, List<Double>> copied = new HashMap<>();
    Map<Contender, List<Double>> acknowledged =
        lab.alternate(
            List.of(lone, three, three.near()),
            round -> {},
            (contender, round) -> {
              lab.writeRandom(file, bytes);
              zones.network.delay(contender.delayed);
              zones.settle();
              double answer = Lab.seconds(() -> contender.node.upload(file));
              double rest = Lab.seconds(() -> awaitCopies(contender.node));
              copied
                  .computeIfAbsent(contender, first -> new ArrayList<>())
                  .add(bytes / 1e6 / (answer + rest));
              return bytes / 1e6 / answer;
            });
    zones.network.delay(true);
    alone.kill();
    double loneSpeed = report("upload.lone.MB/s", acknowledged.get(lone));
    for (Contender each : List.of(three, three.near())) {
      double speed = report("upload." + each + ".MB/s", acknowledged.get(each));
      lab.report(new Figure("upload." + each + ".ratio", speed / loneSpeed));
      report("upload." + each + ".all-copies.MB/s", copied.get(each));
    }
  }

  private static void awaitCopies(Node node) throws IOException, InterruptedException {
    Zones.await(node, "make its copies", status -> status.path("underReplicated").asLong() == 0);
  }

  @CanIgnoreReturnValue
  private double report(String name, @Nullable List<Double> rounds) {
    double median = Lab.warmMedian(Objects.requireNonNull(rounds));
    lab.report(new Figure(name, median));
    return median;
  }
}
