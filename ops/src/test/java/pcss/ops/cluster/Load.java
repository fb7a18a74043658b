package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;

/**
 * Writers and readers on every machine. Each writer counts up in a file of its own, and adds a new
 * file for each count. A reader fails if it sees a lower count than was acknowledged before it
 * asked.
 */
final class Load implements AutoCloseable {
  private final List<Machine> machines;
  private final String folder;
  private final AtomicLongArray acknowledged;
  private final Map<String, String> files = new ConcurrentHashMap<>();
  private final List<CompletableFuture<Void>> workers = new ArrayList<>();
  private volatile boolean stopped;

  Load(List<Machine> machines, String folder) {
    this.machines = machines;
    this.folder = folder;
    this.acknowledged = new AtomicLongArray(machines.size());
    for (int i = 0; i < machines.size(); i++) {
      int index = i;
      repeat(count -> write(index, count));
      repeat(count -> check(machines.get(index), (int) (count % machines.size())));
    }
  }

  /** {@code step} returns whether its node answered. */
  private void repeat(LongPredicate step) {
    Runnable loop =
        () -> {
          for (long count = 1; !stopped; count++) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(step.test(count) ? 30 : 200));
          }
        };
    workers.add(CompletableFuture.runAsync(loop, task -> new Thread(task).start()));
  }

  private boolean write(int writer, long count) {
    Machine machine = machines.get(writer);
    String path = folder + "/" + writer + "-" + count;
    String body = Fleet.noise(path.hashCode(), count % 20 == 0 ? 700_000 : 3000);
    if (machine.call("PUT", "/files" + path, body).expect(0, 201, 503).status() != 201) {
      return false;
    }
    files.put(path, body);
    // A write that got no answer may land later, so each count is a new name and never overwritten.
    String mark = "/files" + counter(writer) + "/" + String.format("%09d", 999_999_999 - count);
    if (machine.call("PUT", mark, "").expect(0, 201, 503).status() != 201) {
      return false;
    }
    acknowledged.set(writer, count);
    return true;
  }

  private String counter(int writer) {
    return folder + "/count-" + writer;
  }

  private boolean check(Machine reader, int writer) {
    long least = acknowledged.get(writer);
    Machine.Reply reply = reader.get("/folders" + counter(writer) + "?limit=1");
    if (least > 0 && reply.expect(0, 200, 503).status() == 200) {
      long seen =
          999_999_999 - Long.parseLong(reply.text().replaceAll(".*\"name\":\"(\\d+)\".*", "$1"));
      assertThat(seen).as("the count that " + reader + " shows").isGreaterThanOrEqualTo(least);
    }
    return reply.status() == 200;
  }

  /** Waits until each of some machines has had several more writes acknowledged. */
  void awaitProgress(List<Machine> on) {
    for (Machine machine : on) {
      int writer = machines.indexOf(machine);
      for (int writes = 0; writes < 5; writes++) {
        long before = acknowledged.get(writer);
        await()
            .atMost(Machine.PATIENCE)
            .failFast(
                () -> workers.stream().filter(Future::isDone).forEach(CompletableFuture::join))
            .until(() -> acknowledged.get(writer) > before);
      }
    }
  }

  /** Every file that was acknowledged, by path. */
  Map<String, String> files() {
    return files;
  }

  @Override
  public void close() {
    stopped = true;
    workers.forEach(CompletableFuture::join);
  }
}
