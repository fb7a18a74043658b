package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import pcss.ops.bench.Crowd.Lookup;

/** How many lookups of browsers one coordinator answers in time, and how many three do. */
final class CoordinatorBench {
  private static final int PAPERS_RATE = 454;
  private static final int TARGET_RATE = 10 * PAPERS_RATE;
  private static final double TARGET_MILLIS = 15;

  /** Multiples of the paper's rate. The last is just below what the crowd's sockets may send. */
  private static final List<Integer> STEPS = List.of(1, 2, 5, 10, 15, 20, 25, 30, 40, 50);

  private static final int ROUND_SECONDS = 2;
  private static final int WARM_UP_SECONDS = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Lab lab;
  private final String name;
  private final Crowd crowd;

  private CoordinatorBench(Lab lab, String name, Crowd crowd) {
    this.lab = lab;
    this.name = name;
    this.crowd = crowd;
  }

  static void run(Lab lab) throws IOException, InterruptedException {
    try (Zones zones = new Zones(lab)) {
      zones.network.bypass();
      String link = newLink(zones.add("a", "").product());
      measure(lab, "one", zones, link);
      zones.add("a", "");
      zones.add("a", "");
      zones.awaitWhole();
      measure(lab, "three", zones, link);
    }
  }

  /** Makes a link with peer delivery, and returns its path. */
  private static String newLink(Product product) throws IOException {
    product.call("PUT", "/files/shared", new byte[1]);
    byte[] request = Product.JSON.writeValueAsBytes(Map.of("path", "/shared", "peers", true));
    JsonNode share = Product.JSON.readTree(product.call("POST", "/shares", request));
    return URI.create(share.path("url").asText()).getPath();
  }

  private static void measure(Lab lab, String name, Zones zones, String link)
      throws IOException, InterruptedException {
    List<URI> coordinators =
        zones.nodes().stream()
            .map(node -> URI.create(node.product().url("")).getAuthority())
            .map(authority -> URI.create("ws://" + authority + link + "/peers"))
            .toList();
    try (Crowd crowd = new Crowd(coordinators, lab.random())) {
      crowd.gather();
      CoordinatorBench bench = new CoordinatorBench(lab, name, crowd);
      bench.warmUp();
      zones.settle();
      bench.climb(coordinators.size() == 1);
    }
  }

  private void warmUp() throws IOException, InterruptedException {
    long began = System.nanoTime();
    while (crowd.offer(PAPERS_RATE, Crowd.PEERS).stream().anyMatch(Lookup::failed)) {
      requireConnected();
      if (System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new IOException("The coordinators did not find what the peers had announced.");
      }
    }
    for (int rate : List.of(TARGET_RATE / 4, TARGET_RATE / 2, TARGET_RATE)) {
      crowd.offer(rate, lab.scaled(rate * WARM_UP_SECONDS));
      requireConnected();
    }
  }

  private void requireConnected() throws IOException {
    Optional<Throwable> loss = crowd.loss();
    if (loss.isPresent()) {
      throw new IOException("A peer lost its socket: " + loss.get().getMessage(), loss.get());
    }
  }

  /** Raises the rate to the target, and on until the mean is late or a socket ends. */
  private void climb(boolean alone) throws IOException, InterruptedException {
    int highestByMean = 0;
    int highestByP99 = 0;
    for (int step : STEPS) {
      int rate = step * PAPERS_RATE;
      List<List<Lookup>> rounds = new ArrayList<>();
      while (rounds.size() < lab.rounds) {
        rounds.add(crowd.offer(rate, Math.max(Crowd.PEERS, lab.scaled(rate * ROUND_SECONDS))));
      }
      if (rate > TARGET_RATE && crowd.loss().isPresent()) {
        break;
      }
      requireConnected();
      if (rate == PAPERS_RATE || rate == TARGET_RATE) {
        report(name + "." + rate, rounds, alone);
      }
      if (percentile(rounds, lookup -> true, 99) <= TARGET_MILLIS) {
        highestByP99 = rate;
      }
      if (mean(rounds) <= TARGET_MILLIS) {
        highestByMean = rate;
      } else if (rate >= TARGET_RATE) {
        break;
      }
    }
    lab.report(new Figure(name + ".highest.by-mean.lookups/s", highestByMean));
    lab.report(new Figure(name + ".highest.by-p99.lookups/s", highestByP99));
  }

  private void report(String work, List<List<Lookup>> rounds, boolean alone) {
    lab.report(new Figure(work + ".mean.ms", mean(rounds)));
    lab.report(new Figure(work + ".p50.ms", percentile(rounds, lookup -> true, 50)));
    Figure slow = new Figure(work + ".p99.ms", percentile(rounds, lookup -> true, 99));
    lab.report(alone ? slow.wantAtMost(TARGET_MILLIS) : slow);
    lab.report(new Figure(work + ".failed.ratio", share(rounds, Lookup::failed)));
    if (!alone) {
      Predicate<Lookup> crosses = lookup -> lookup.crosses;
      lab.report(new Figure(work + ".crossing.ratio", share(rounds, crosses)));
      lab.report(new Figure(work + ".crossing.p50.ms", percentile(rounds, crosses, 50)));
      lab.report(new Figure(work + ".crossing.p99.ms", percentile(rounds, crosses, 99)));
    }
  }

  /** Of all rounds together, so that no failure is hidden. */
  private static double share(List<List<Lookup>> rounds, Predicate<Lookup> counts) {
    return rounds.stream()
        .flatMap(List::stream)
        .collect(Collectors.averagingInt(lookup -> counts.test(lookup) ? 1 : 0));
  }

  private static double mean(List<List<Lookup>> rounds) {
    return median(
        rounds, round -> round.stream().collect(Collectors.averagingDouble(Lookup::millis)));
  }

  private static double percentile(
      List<List<Lookup>> rounds, Predicate<Lookup> among, int percent) {
    return median(
        rounds,
        round ->
            Lab.percentile(round.stream().filter(among).map(Lookup::millis).toList(), percent));
  }

  private static double median(List<List<Lookup>> rounds, Function<List<Lookup>, Double> figure) {
    return Lab.percentile(rounds.stream().map(figure).toList(), 50);
  }
}
