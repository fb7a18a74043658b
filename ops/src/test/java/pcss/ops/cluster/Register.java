package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import pcss.ops.cluster.Machine.Reply;
import pcss.ops.cluster.Operation.Kind;

/** One file that many clients read, write and compare-and-set, and its history. Thread-safe. */
final class Register {
  private static final int LEAST_OF_EACH = 10;

  private record Seen(long value, String etag) {}

  final String name;
  private final int size;
  private final LongSupplier clock;
  private final AtomicLong values = new AtomicLong(Operation.INITIAL);
  private final Queue<Operation> history = new ConcurrentLinkedQueue<>();
  private final Queue<String> acknowledgedEtags = new ConcurrentLinkedQueue<>();
  private volatile Seen latest;

  Register(String name, int size, LongSupplier clock, Machine first) {
    this.name = name;
    this.size = size;
    this.clock = clock;
    Reply made = first.call("PUT", route(), body(Operation.INITIAL)).expect(201);
    latest = new Seen(Operation.INITIAL, made.etag());
  }

  private String route() {
    return "/files/" + name;
  }

  private String body(long value) {
    return value + "\n" + Fleet.noise(31 * value + size, size);
  }

  /** Returns whether it was answered. If not, it says nothing, and is left out of the history. */
  boolean read(Machine machine) {
    long invoked = clock.getAsLong();
    Reply reply = Clients.ask(machine, "GET", route(), "").expect(0, 200, 503);
    if (reply.status() != 200) {
      return false;
    }
    long value = Long.parseLong(reply.text().substring(0, reply.text().indexOf('\n')));
    note(machine, Kind.READ, Operation.ANY, value, invoked);
    assertThat(reply.text().equals(body(value))).as("%s is whole on %s", name, machine).isTrue();
    latest = new Seen(value, reply.etag());
    return true;
  }

  /** Writes a new value, if asked only over the last that any client saw. */
  Kind write(Machine machine, boolean compare) {
    Seen seen = latest;
    long value = values.incrementAndGet();
    String body = body(value);
    String[] headers = compare ? new String[] {"If-Match", seen.etag} : new String[0];
    long invoked = clock.getAsLong();
    Reply reply = Clients.ask(machine, "PUT", route(), body, headers);
    Kind kind =
        switch (reply.status()) {
          case 200 -> Kind.WRITTEN;
          case 412 -> Kind.REFUSED;
          default -> Kind.UNKNOWN;
        };
    note(machine, kind, compare ? seen.value : Operation.ANY, value, invoked);
    reply.expect(0, 200, 412, 503);
    if (kind == Kind.WRITTEN) {
      latest = new Seen(value, reply.etag());
      acknowledgedEtags.add(reply.etag());
    }
    return kind;
  }

  private void note(Machine machine, Kind kind, long expected, long value, long invoked) {
    history.add(
        new Operation(machine.toString(), kind, expected, value, invoked, clock.getAsLong()));
  }

  List<Operation> history() {
    return List.copyOf(history);
  }

  List<String> acknowledgedEtags() {
    return List.copyOf(acknowledgedEtags);
  }

  void assertLinearizable() {
    assertThat(Linearizability.violation(history())).as("a violation in " + name).isEmpty();
  }

  /** A history in which next to nothing succeeded would pass any check. */
  void assertWellUsed() {
    Map<String, Predicate<Operation>> sorts =
        Map.of(
            "reads", op -> op.kind() == Kind.READ,
            "writes", op -> op.kind() == Kind.WRITTEN && op.expected() == Operation.ANY,
            "swaps", op -> op.kind() == Kind.WRITTEN && op.expected() != Operation.ANY);
    sorts.forEach(
        (sort, test) ->
            assertThat(history.stream().filter(test).count())
                .as("successful %s of %s", sort, name)
                .isGreaterThanOrEqualTo(LEAST_OF_EACH));
  }
}
