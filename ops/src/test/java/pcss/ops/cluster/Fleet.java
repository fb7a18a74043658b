package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.awaitility.core.ConditionFactory;

/** The machines of one test, and the states of their cluster that it waits for. */
final class Fleet implements AutoCloseable {
  final List<Machine> machines = new ArrayList<>();
  private final Path folder;
  private final String configuration;

  Fleet(Path folder, String configuration) {
    this.folder = folder;
    this.configuration = configuration;
  }

  /** Random bytes, as ISO-8859-1 text. */
  static String noise(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return new String(bytes, ISO_8859_1);
  }

  /** A machine that is not started yet. */
  Machine add(String zone) throws IOException {
    Machine machine = new Machine(folder.resolve(zone + machines.size()), zone, configuration);
    machines.add(machine);
    return machine;
  }

  /** Starts a lone node, or if one is running, a node that joins it. */
  @CanIgnoreReturnValue
  Machine start(String zone, String... more) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(more));
    if (!running().isEmpty()) {
      arguments.addAll(List.of("--join", running().get(0).invite()));
    }
    Machine machine = add(zone);
    machine.start(arguments.toArray(String[]::new));
    return machine;
  }

  List<Machine> running() {
    return machines.stream().filter(Machine::isRunning).toList();
  }

  List<Machine> runningBut(Machine one) {
    return running().stream().filter(machine -> machine != one).toList();
  }

  static ConditionFactory eventually() {
    return await()
        .atMost(Machine.PATIENCE)
        .pollInterval(Duration.ofMillis(250))
        .pollDelay(Duration.ZERO);
  }

  Machine leader() {
    return eventually()
        .until(
            () -> {
              for (Machine machine : running()) {
                if (machine.self().get("leader").asBoolean()) {
                  return Optional.of(machine);
                }
              }
              return Optional.<Machine>empty();
            },
            Optional::isPresent)
        .get();
  }

  /**
   * Waits until each running node sees all the others up, so many voters among them, and no lack.
   */
  void awaitHealthy(int voters) {
    for (Machine machine : running()) {
      eventually()
          .untilAsserted(
              () -> {
                JsonNode status = machine.status();
                List<JsonNode> up =
                    status
                        .get("nodes")
                        .valueStream()
                        .filter(n -> n.get("state").asText().equals("up"))
                        .toList();
                String why = machine + " says " + status;
                assertThat(status.get("quorum").asBoolean()).as(why).isTrue();
                assertThat(up).as(why).hasSameSizeAs(running());
                assertThat(up).as(why).filteredOn(n -> n.get("voter").asBoolean()).hasSize(voters);
                assertThat(status.get("underReplicated").asLong()).as(why).isZero();
              });
    }
  }

  void restartAll() throws IOException {
    List<Machine> all = running();
    all.forEach(Machine::kill);
    startAll(all);
  }

  /** Starts machines side by side, as after a power cut. */
  static void startAll(List<Machine> all) throws IOException {
    for (Machine machine : all) {
      machine.launch();
    }
    for (Machine machine : all) {
      machine.awaitReady();
    }
  }

  /** Whatever a test did, no node may have met a bug. */
  @Override
  public void close() throws IOException {
    machines.forEach(Machine::kill);
    for (Machine machine : machines) {
      assertThat(machine.log()).as("the log of " + machine).doesNotContain("Exception");
    }
  }
}
