package pcss.ops.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** From the loss of the leader until another node acknowledges a write that began after it. */
final class FailoverBench {
  private static final int WRITE_EVERY_MILLIS = 100;
  private static final int LIMIT_SECONDS = 60;

  private FailoverBench() {}

  static void run(Lab lab, Zones zones) throws IOException, InterruptedException {
    for (String signal : List.of("STOP", "KILL")) {
      List<Double> times = new ArrayList<>();
      while (times.size() < lab.rounds) {
        zones.awaitHealthy();
        zones.settle();
        Node leader = zones.leader();
        times.add(outage(leader, signal, zones.otherThan(leader)));
        if (leader.isRunning()) {
          leader.signal("CONT");
        } else {
          leader.start("", List.of());
        }
      }
      String name = "failover." + signal.toLowerCase(Locale.ROOT);
      lab.report(new Figure(name + ".s", Lab.percentile(times, 50)).wantAtMost(5));
      lab.report(new Figure(name + ".slowest.s", Collections.max(times)).wantAtMost(5));
    }
  }

  private static double outage(Node leader, String signal, Node other)
      throws IOException, InterruptedException {
    CountDownLatch before = new CountDownLatch(5);
    CountDownLatch after = new CountDownLatch(1);
    AtomicBoolean lost = new AtomicBoolean();
    // Each write has a thread of its own, so that one that hangs holds no other back.
    Thread load =
        Lab.inBackground(
            () -> {
              while (true) {
                CountDownLatch acknowledged = lost.get() ? after : before;
                Lab.inBackground(
                    () -> {
                      other.write(Zones.SMALL);
                      acknowledged.countDown();
                    });
                Thread.sleep(WRITE_EVERY_MILLIS);
              }
            });
    try {
      require(before);
      return Lab.seconds(
          () -> {
            leader.signal(signal);
            lost.set(true);
            require(after);
          });
    } finally {
      load.interrupt();
    }
  }

  private static void require(CountDownLatch writes) throws IOException, InterruptedException {
    if (!writes.await(LIMIT_SECONDS, TimeUnit.SECONDS)) {
      throw new IOException("No write was acknowledged for " + LIMIT_SECONDS + " s.");
    }
  }
}
