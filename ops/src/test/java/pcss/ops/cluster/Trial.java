package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.function.Executable;
import pcss.vfs.LocalFiles;

/** One scenario's cluster and clients, from the first start to the verdict. */
final class Trial {
  private static final String CONFIGURATION =
      """
      cluster: {snapshotEvery: 100, repairAfterSeconds: 5}
      history: {maxVersions: 100000}
      """;

  /** Longer than any engine takes to give a node up. */
  private static final Duration HOLD = Duration.ofSeconds(10);

  final Fleet fleet;
  final Network network;
  final Random random;
  private final String name;
  private final Path folder;
  private final long began = System.nanoTime();
  private Clients clients;

  Trial(String name) throws IOException {
    String router = System.getProperty("faults.router");
    assertThat(router).as("The fault suite is run by ops/faults.").isNotNull();
    this.name = name;
    folder = Path.of("target", "faults", name).toAbsolutePath();
    LocalFiles.deleteTree(folder);
    fleet = new Fleet(folder, CONFIGURATION);
    network = new Network(router);
    random = new Random(Long.getLong("faults.seed") + name.hashCode());
    for (int i = 0; i < 3; i++) {
      add();
    }
  }

  private long micros() {
    return (System.nanoTime() - began) / 1000;
  }

  void say(String event) {
    System.out.printf(Locale.ROOT, "%s %6.1f s  %s%n", name, micros() / 1e6, event);
  }

  /** A machine on a host of its own, not started yet. Every other one binds 0.0.0.0. */
  @CanIgnoreReturnValue
  private Machine add() throws IOException {
    int count = fleet.machines.size();
    Machine machine = fleet.add(List.of("a", "b", "c").get(count % 3));
    machine.environment.put(
        "JAVA_OPTS",
        "-Xmx256m -XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput -XX:-BytecodeVerificationRemote"
            + " -XX:CompilerDirectivesFile=src/test/resources/pcss/ops/cluster/compiler-directives");
    network.connect(machine, count + 1);
    machine.bindsEveryAddress = count % 2 == 0;
    return machine;
  }

  /** Starts the first three machines as a cluster, and their clients. */
  void found() throws IOException {
    Machine first = fleet.machines.get(0);
    first.start();
    clients = new Clients(random.nextLong(), this::micros, first);
    List<Machine> others = fleet.machines.subList(1, 3);
    for (Machine machine : others) {
      machine.launch("--join", first.invite());
    }
    for (Machine machine : others) {
      machine.awaitReady();
    }
    fleet.machines.forEach(clients::startOn);
    awaitWhole();
  }

  void grow() throws IOException {
    Machine machine = add();
    say("join " + machine);
    join(machine);
    clients.startOn(machine);
    awaitWhole();
  }

  /** An edge node, which has no clients. */
  Machine growEdge() throws IOException {
    Machine edge = add();
    edge.start("--edge", "1", "--join", any(fleet.running()).invite());
    return edge;
  }

  void join(Machine machine) throws IOException {
    machine.start("--join", any(fleet.running()).invite());
  }

  Machine any(List<Machine> machines) {
    return machines.get(random.nextInt(machines.size()));
  }

  /** Lets a fault last, and then until each of some machines acknowledges writes. */
  void endure(List<Machine> serving) {
    Uninterruptibles.sleepUninterruptibly(HOLD);
    clients.awaitProgress(serving);
  }

  /**
   * Waits until the running nodes all take writes, hold all the seats and are in one DHT. Repair
   * may still be under way, so the next fault meets it.
   */
  void awaitWhole() {
    List<Machine> live = fleet.running();
    clients.awaitProgress(live);
    Fleet.eventually()
        .untilAsserted(
            () ->
                assertThat(live.get(0).status().get("nodes"))
                    .filteredOn(node -> node.get("voter").asBoolean())
                    .hasSize(seats())
                    .allMatch(node -> node.get("state").asText().equals("up")));
    awaitDht(live);
    say("whole, with " + live.size() + " nodes");
  }

  private int seats() {
    return fleet.running().size() < 5 ? 3 : 5;
  }

  void awaitDht(List<Machine> together) {
    for (Machine machine : together) {
      Fleet.eventually()
          .alias("the DHT's nodes on " + machine)
          .until(() -> machine.status().get("dhtNodes").asInt(), n -> n == together.size());
    }
  }

  /** Runs a scenario and judges it. The history is judged even if the scenario fails. */
  void run(Executable scenario) throws IOException {
    assertAll(
        () -> {
          scenario.execute();
          clients.stop();
          say("audit");
          fleet.awaitHealthy(seats());
          say("repaired");
          Audit.run(fleet.running(), clients);
          clients.registers.forEach(Register::assertWellUsed);
        },
        fleet::close,
        network::heal,
        this::judgeHistory);
    for (Machine machine : fleet.machines) {
      machine.wipe();
    }
  }

  private void judgeHistory() throws IOException {
    if (clients == null) {
      return;
    }
    clients.stop();
    Map<Operation.Kind, Integer> counts = new EnumMap<>(Operation.Kind.class);
    for (Register register : clients.registers) {
      List<Operation> history = register.history();
      history.forEach(op -> counts.merge(op.kind(), 1, Integer::sum));
      Files.write(
          folder.resolve(register.name + ".history"),
          history.stream().map(Operation::toString).toList());
    }
    say(counts + ", and " + clients.files.size() + " new files");
    assertAll(
        () -> clients.registers.forEach(Register::assertLinearizable),
        () -> assertThat(clients.surprises.stream().limit(5)).isEmpty());
  }
}
