package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import pcss.vfs.LocalFiles;

/** {@code ops/faults soak}. The class's name keeps it out of an ordinary build. */
class Soak {
  /** Short history and frequent snapshots, so that all which is bounded meets its bound early. */
  private static final String CONFIGURATION =
      """
      cluster: {snapshotEvery: 500, repairAfterSeconds: 10}
      history: {maxVersions: 2}
      """;

  private static final Duration FAULT = Duration.ofSeconds(15);
  private static final Duration CALM = Duration.ofSeconds(15);
  private static final int USERS = 4;

  private final Duration length = Duration.ofMinutes(Long.getLong("faults.minutes"));
  private final Random random = new Random(Long.getLong("faults.seed"));
  private final Network network = new Network(System.getProperty("faults.router"));
  private final Path folder = Path.of("target", "faults", "soak").toAbsolutePath();
  private final Fleet fleet = new Fleet(folder, CONFIGURATION);
  private final List<SoakUser> users = new ArrayList<>();
  private SoakViewer viewer;

  @Test
  void nothingGrowsAndNothingIsLost() throws IOException {
    LocalFiles.deleteTree(folder);
    try (fleet) {
      found();
      Vitals vitals = new Vitals(folder.resolve("samples.csv"));
      for (int i = 0; i < USERS; i++) {
        users.add(new SoakUser("/u" + i, fleet.machines, random.nextLong()));
      }
      viewer = new SoakViewer(fleet.machines, random.nextLong());
      users.forEach(SoakUser::start);
      viewer.start();
      try {
        endure(vitals);
      } finally {
        users.forEach(SoakUser::stop);
        viewer.stop();
      }
      fleet.awaitHealthy(3);
      System.out.println(vitals.summary());
      assertAll(() -> vitals.assertSteady(fleet.machines.get(0)), this::assertNothingIsLost);
    }
    for (Machine machine : fleet.machines) {
      machine.wipe();
    }
  }

  private void found() throws IOException {
    for (String zone : List.of("a", "b", "c")) {
      Machine machine = fleet.add(zone);
      // Otherwise three full collections in four leave some garbage in the heap.
      machine.environment.merge("JAVA_OPTS", " -XX:MarkSweepAlwaysCompactCount=1", String::concat);
      network.connect(machine, fleet.machines.size());
      Machine first = fleet.machines.get(0);
      machine.start(machine == first ? new String[0] : new String[] {"--join", first.invite()});
    }
    fleet.awaitHealthy(3);
  }

  /** Samples are taken between faults, so that they can be compared. */
  private void endure(Vitals vitals) throws IOException {
    long began = System.nanoTime();
    for (int round = 0; System.nanoTime() - began < length.toNanos(); round++) {
      String fault = breakAndMend(round);
      for (Machine machine : fleet.machines) {
        Fleet.eventually().until(() -> machine.get("/folders/").status() == 200);
      }
      Uninterruptibles.sleepUninterruptibly(CALM);
      long seconds = (System.nanoTime() - began) / 1_000_000_000;
      vitals.sample(seconds, fleet.machines);
      System.out.printf(Locale.ROOT, "soak %5d s  after %s%n", seconds, fault);
      users.forEach(SoakUser::assertUnsurprised);
      viewer.assertUnsurprised();
    }
  }

  /** The first node is never restarted, so that whatever it leaks adds up. */
  private String breakAndMend(int round) throws IOException {
    boolean restart = round % 2 == 0;
    Machine victim = fleet.machines.get(restart ? 1 + random.nextInt(2) : random.nextInt(3));
    if (restart) {
      boolean gentle = round % 6 == 4;
      if (gentle) {
        victim.stop();
      }
      victim.kill();
      Uninterruptibles.sleepUninterruptibly(FAULT);
      victim.start();
      return (gentle ? "a stop of " : "a kill of ") + victim;
    } else if (round % 4 == 1) {
      victim.freeze();
      Uninterruptibles.sleepUninterruptibly(FAULT);
      victim.thaw();
      return "a freeze of " + victim;
    }
    network.split(List.of(victim), fleet.runningBut(victim));
    Uninterruptibles.sleepUninterruptibly(FAULT);
    network.heal();
    return "a partition of " + victim;
  }

  private void assertNothingIsLost() throws IOException {
    for (SoakUser user : users) {
      System.out.println(user);
      user.assertUnsurprised();
      user.assertWellUsed();
    }
    System.out.println(viewer);
    viewer.assertUnsurprised();
    viewer.assertWellUsed();
    for (Machine machine : fleet.machines) {
      users.forEach(user -> user.assertAllIsOn(machine));
      machine.pcss("fsck").expect(0);
      assertThat(machine.log()).doesNotContain(Machine.PASSWORD);
    }
  }
}
