package pcss.ops.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import pcss.ops.cluster.Machine.Reply;
import pcss.ops.cluster.Operation.Kind;

/**
 * The fault suite's users. On each machine one only reads the registers, so that reads go on where
 * writes hang; one reads, writes and swaps them; and one adds files and makes garbage.
 */
final class Clients {
  private static final Duration GIVE_UP = Duration.ofSeconds(10);
  private static final int WRITES_FOR_PROGRESS = 3;

  final List<Register> registers;

  /** The new files that were acknowledged, by path. */
  final Map<String, String> files = new ConcurrentHashMap<>();

  /** Answers that no fault excuses. */
  final Queue<Throwable> surprises = new ConcurrentLinkedQueue<>();

  private final Random seeds;
  private final Map<Machine, Integer> writes = new ConcurrentHashMap<>();
  private final List<CompletableFuture<Void>> workers = new ArrayList<>();
  private volatile boolean stopped;

  Clients(long seed, LongSupplier clock, Machine first) {
    seeds = new Random(seed);
    registers =
        List.of(
            new Register("tiny", 10, clock, first),
            new Register("small", 5000, clock, first),
            new Register("large", 600_000, clock, first));
  }

  /** Gives up on a request without withdrawing it, so a write may still land. */
  static Reply ask(Machine machine, String method, String route, String body, String... headers) {
    return machine
        .send(method, route, body, headers)
        .completeOnTimeout(new Reply(0, "no answer"), GIVE_UP.toSeconds(), TimeUnit.SECONDS)
        .join();
  }

  void startOn(Machine machine) {
    repeat(machine, 400, random -> pick(random).read(machine));
    repeat(machine, 400, random -> useRegister(machine, random));
    repeat(machine, 8000, random -> addFile(machine, random));
  }

  /** {@code step} returns whether its node served it. */
  private void repeat(Machine machine, int maxPauseMillis, Predicate<Random> step) {
    Random random = new Random(seeds.nextLong());
    Runnable loop =
        () -> {
          while (!stopped) {
            int pause = random.nextInt(maxPauseMillis);
            try {
              pause += machine.isRunning() && step.test(random) ? 0 : 300;
            } catch (AssertionError | RuntimeException e) {
              surprises.add(new AssertionError("A client of " + machine + ": " + e, e));
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
          }
        };
    workers.add(CompletableFuture.runAsync(loop, task -> new Thread(task).start()));
  }

  private Register pick(Random random) {
    return registers.get(random.nextInt(registers.size()));
  }

  private boolean useRegister(Machine machine, Random random) {
    Register register = pick(random);
    int choice = random.nextInt(3);
    if (choice == 0) {
      return register.read(machine);
    }
    Kind outcome = register.write(machine, choice == 1);
    if (outcome == Kind.WRITTEN) {
      writes.merge(machine, 1, Integer::sum);
    }
    return outcome != Kind.UNKNOWN;
  }

  /** Stores the very bytes that it has just made garbage of, to race with their collection. */
  private boolean addFile(Machine machine, Random random) {
    long id = random.nextLong();
    String body = Fleet.noise(id, random.nextInt(4) == 0 ? 600_000 : 20_000);
    String scratch = "/files/scratch/" + Long.toHexString(id);
    String path = "/kept/" + Long.toHexString(id);
    boolean kept =
        succeeds(ask(machine, "PUT", scratch, body), 201)
            && succeeds(ask(machine, "DELETE", scratch, ""), 204)
            && succeeds(ask(machine, "DELETE", "/trash", ""), 204)
            && succeeds(ask(machine, "PUT", "/files" + path, body), 201);
    if (kept) {
      files.put(path, body);
    }
    return kept;
  }

  private static boolean succeeds(Reply reply, int success) {
    return reply.expect(0, success, 503).status() == success;
  }

  /** Waits until each of some machines has acknowledged several more writes. */
  void awaitProgress(List<Machine> on) {
    Map<Machine, Integer> before = Map.copyOf(writes);
    for (Machine machine : on) {
      int goal = before.getOrDefault(machine, 0) + WRITES_FOR_PROGRESS;
      Fleet.eventually()
          .alias("writes on " + machine)
          .until(() -> writes.getOrDefault(machine, 0) >= goal);
    }
  }

  void stop() {
    stopped = true;
    workers.forEach(CompletableFuture::join);
  }
}
