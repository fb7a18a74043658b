package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;

/** The nodes of one cluster, the network between them, and the states that a benchmark awaits. */
final class Zones implements Closeable {
  static final int SMALL = 4096;

  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int WARMING_CLIENTS = 16;

  final Network network = new Network();

  /** From launch to ready, for each node that has joined. */
  final List<Double> joinSeconds = new ArrayList<>();

  private final Lab lab;
  private final List<Node> nodes = new ArrayList<>();

  Zones(Lab lab) {
    this.lab = lab;
  }

  /** Starts the first node, or one that joins it. */
  @CanIgnoreReturnValue
  Node add(String zone, String caches, String... more) throws IOException, InterruptedException {
    Node node = new Node(lab, network, zone);
    List<String> arguments = new ArrayList<>(List.of(more));
    nodes.add(node);
    if (nodes.size() == 1) {
      node.start(caches, arguments);
    } else {
      arguments.addAll(List.of("--join", nodes.get(0).invite()));
      settle();
      joinSeconds.add(node.start(caches, arguments));
    }
    return node;
  }

  void remove(Node node) throws IOException {
    String id = node.self().path("id").asText();
    nodes.remove(node);
    nodes.get(0).remove(id);
    node.kill();
  }

  List<Node> nodes() {
    return List.copyOf(nodes);
  }

  Node leader() throws IOException {
    for (Node node : nodes) {
      if (node.self().path("leader").asBoolean()) {
        return node;
      }
    }
    throw new IOException("The cluster lost its leader while it was being measured.");
  }

  /** A voter, since those are the first to be added. */
  Node otherThan(Node leader) {
    return nodes.get(nodes.get(0) == leader ? 1 : 0);
  }

  /** Waits until each node sees all up, three voters, and three copies of everything. */
  void awaitHealthy() throws IOException, InterruptedException {
    awaitAll(
        "become healthy",
        status ->
            status.path("quorum").asBoolean()
                && status.path("underReplicated").asLong() == 0
                && status.findValuesAsText("state").stream().allMatch("up"::equals)
                && Collections.frequency(status.findValuesAsText("voter"), "true") == 3);
  }

  /** Waits also for one DHT, and for each node to find exactly the other zones far. */
  void awaitWhole() throws IOException, InterruptedException {
    awaitHealthy();
    awaitAll("form one DHT", status -> status.path("dhtNodes").asInt() == nodes.size());
    for (Node node : nodes) {
      Predicate<JsonNode> placed =
          other ->
              other.path("zone").asText().equals(node.zone)
                  == other.path("roundTripMillis").asDouble() < 2 * Network.ONE_WAY.toMillis();
      await(node, "see the delay", status -> status.path("nodes").valueStream().allMatch(placed));
    }
  }

  private void awaitAll(String what, Predicate<JsonNode> holds)
      throws IOException, InterruptedException {
    for (Node node : nodes) {
      await(node, what, holds);
    }
  }

  /** Asks for a node's status until it passes a test. */
  static void await(Node node, String what, Predicate<JsonNode> holds)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    node.product()
        .await(
            () -> {
              JsonNode status = node.status();
              if (holds.test(status)) {
                return true;
              }
              if (System.nanoTime() - began > PATIENCE.toNanos()) {
                throw new IOException("The cluster did not " + what + ": " + status);
              }
              Thread.sleep(20);
              return false;
            });
  }

  /** As {@link Lab#settle}, for nodes that never stop talking to each other. */
  void settle() throws IOException, InterruptedException {
    lab.processes.run("sync", "-f", lab.folder);
    lab.processes.awaitQuiet(40 * nodes.size(), Duration.ofSeconds(lab.scaled(5)));
  }

  /** Repeats a request from several clients, so that its code is compiled in spite of the delay. */
  void warm(int times, Lab.Work request) throws IOException, InterruptedException {
    Callable<Double> once = () -> Lab.seconds(request);
    ExecutorService clients = Executors.newFixedThreadPool(WARMING_CLIENTS);
    try {
      for (Future<Double> each : clients.invokeAll(Collections.nCopies(lab.scaled(times), once))) {
        each.get();
      }
    } catch (ExecutionException e) {
      throw new IOException("A request failed: " + e.getMessage(), e);
    } finally {
      clients.shutdownNow();
    }
  }

  @Override
  public void close() throws IOException {
    nodes.forEach(Node::kill);
    network.close();
  }
}
