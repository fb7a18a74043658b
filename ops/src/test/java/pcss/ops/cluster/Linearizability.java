package pcss.ops.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import pcss.ops.cluster.Operation.Kind;

/**
 * Searches for an order of one register's operations that respects real time and explains every
 * answer. It is Wing and Gong's search, which never visits a state twice.
 *
 * <p>Writes with an unknown outcome would each double the search, but values are unique. One whose
 * value was seen took effect, and before it was first seen. Any other can only explain a refusal,
 * so it is tried only just before a refusal that needs it.
 */
final class Linearizability {
  /** The operations that have their place, the unseen writes that were used, and the value. */
  private record State(BitSet placed, BitSet used, long value) {}

  private final List<Operation> certain = new ArrayList<>();
  private final List<Operation> unseen = new ArrayList<>();

  private Linearizability(List<Operation> history) {
    Map<Long, Long> firstSeen = new HashMap<>();
    for (Operation op : history) {
      if (op.kind() == Kind.READ) {
        firstSeen.merge(op.value(), op.returned(), Math::min);
      }
    }
    for (Operation op : history) {
      Long seen = firstSeen.get(op.value());
      if (op.kind() != Kind.UNKNOWN) {
        certain.add(op);
      } else if (seen == null) {
        unseen.add(op);
      } else {
        long by = Math.max(seen, op.invoked());
        certain.add(
            new Operation(op.client(), Kind.WRITTEN, op.expected(), op.value(), op.invoked(), by));
      }
    }
    certain.sort(Comparator.comparingLong(Operation::invoked));
    // A value never returns, so a compare-and-set is of no use later, as a plain write may be.
    unseen.sort(
        Comparator.comparing((Operation op) -> op.expected() == Operation.ANY)
            .thenComparingLong(Operation::invoked));
  }

  /**
   * Where the longest legal order ends, or empty if the history is linearizable. A compare-and-set
   * must expect a value that a read returned or that was acknowledged.
   */
  static Optional<String> violation(List<Operation> history) {
    return new Linearizability(history).search();
  }

  private Optional<String> search() {
    State furthest = new State(new BitSet(), new BitSet(), Operation.INITIAL);
    Set<State> visited = new HashSet<>();
    Deque<State> open = new ArrayDeque<>(List.of(furthest));
    while (!open.isEmpty()) {
      State state = open.pop();
      if (state.placed.cardinality() == certain.size()) {
        return Optional.empty();
      }
      if (state.placed.cardinality() > furthest.placed.cardinality()) {
        furthest = state;
      }
      List<Integer> next = candidates(state);
      long deadline = next.stream().mapToLong(i -> certain.get(i).returned()).min().orElseThrow();
      for (int index : next) {
        place(state, index, deadline).filter(visited::add).ifPresent(open::push);
      }
    }
    return Optional.of(
        "With the value %d, none of these can come next: %s"
            .formatted(furthest.value, candidates(furthest).stream().map(certain::get).toList()));
  }

  /** The operations without a place that began before any such one ended. */
  private List<Integer> candidates(State state) {
    List<Integer> found = new ArrayList<>();
    long deadline = Long.MAX_VALUE;
    for (int i = state.placed.nextClearBit(0);
        i < certain.size() && certain.get(i).invoked() <= deadline;
        i = state.placed.nextClearBit(i + 1)) {
      found.add(i);
      deadline = Math.min(deadline, certain.get(i).returned());
    }
    return found;
  }

  private Optional<State> place(State state, int index, long deadline) {
    Operation op = certain.get(index);
    BitSet placed = with(state.placed, index);
    boolean matches = op.expects(state.value);
    if (op.kind() == Kind.REFUSED && matches) {
      return IntStream.range(0, unseen.size())
          .filter(i -> !state.used.get(i))
          .filter(i -> unseen.get(i).invoked() <= deadline && unseen.get(i).expects(state.value))
          .mapToObj(i -> new State(placed, with(state.used, i), unseen.get(i).value()))
          .findFirst();
    }
    boolean writes = op.kind() == Kind.WRITTEN;
    boolean legal = writes ? matches : op.kind() == Kind.REFUSED || op.value() == state.value;
    return legal
        ? Optional.of(new State(placed, state.used, writes ? op.value() : state.value))
        : Optional.empty();
  }

  private static BitSet with(BitSet set, int index) {
    BitSet more = (BitSet) set.clone();
    more.set(index);
    return more;
  }
}
