package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.ops.cluster.Operation.ANY;
import static pcss.ops.cluster.Operation.Kind.READ;
import static pcss.ops.cluster.Operation.Kind.REFUSED;
import static pcss.ops.cluster.Operation.Kind.UNKNOWN;
import static pcss.ops.cluster.Operation.Kind.WRITTEN;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import pcss.ops.cluster.Operation.Kind;

class LinearizabilityTest {
  private static Operation op(Kind kind, long expected, long value, long from, long to) {
    return new Operation("client", kind, expected, value, from, to);
  }

  private static Operation read(long value, long from, long to) {
    return op(READ, ANY, value, from, to);
  }

  private static Operation write(long value, long from, long to) {
    return op(WRITTEN, ANY, value, from, to);
  }

  private static Optional<String> violation(Operation... history) {
    return Linearizability.violation(List.of(history));
  }

  @Test
  void aReadDuringAWriteMaySeeEitherValueButNotGoBack() {
    assertThat(violation(write(1, 0, 9), read(0, 1, 2), read(1, 3, 4))).isEmpty();
    assertThat(violation(write(1, 0, 9), read(1, 1, 2), read(0, 3, 4))).isPresent();
  }

  @Test
  void aStaleReadIsRejectedAndNamed() {
    Operation stale = read(1, 4, 5);
    assertThat(violation(write(1, 0, 1), write(2, 2, 3), stale, read(2, 6, 7)).orElseThrow())
        .contains("the value 2", stale.toString());
  }

  @Test
  void aLostWriteIsRejected() {
    assertThat(violation(write(1, 0, 1), read(1, 2, 3), read(0, 4, 5))).isPresent();
    assertThat(violation(op(WRITTEN, 0, 1, 0, 5), op(WRITTEN, 0, 2, 0, 5))).isPresent();
  }

  @Test
  void aWriteThatIsAppliedTwiceIsRejected() {
    assertThat(violation(op(UNKNOWN, ANY, 1, 0, 1), read(1, 2, 3), write(2, 4, 5), read(1, 6, 7)))
        .isPresent();
  }

  @Test
  void aRefusedWriteNeedsACauseAndHasNoEffect() {
    assertThat(violation(op(REFUSED, 0, 1, 0, 1))).isPresent();
    assertThat(violation(write(1, 0, 1), op(REFUSED, 0, 2, 2, 3), read(1, 4, 5))).isEmpty();
    assertThat(violation(write(1, 0, 1), op(REFUSED, 0, 2, 2, 3), read(2, 4, 5))).isPresent();
  }

  @Test
  void anUnknownWriteMayLandLateOrNeverButNotEarly() {
    assertThat(violation(op(UNKNOWN, ANY, 1, 0, 1), write(2, 2, 3), read(1, 4, 5))).isEmpty();
    assertThat(violation(op(UNKNOWN, ANY, 1, 0, 1), read(0, 4, 5))).isEmpty();
    assertThat(violation(read(1, 0, 1), op(UNKNOWN, ANY, 1, 2, 3))).isPresent();
  }

  @Test
  void anUnknownWriteThatNobodyReadExplainsOneRefusal() {
    Operation unknown = op(UNKNOWN, ANY, 1, 0, 1);
    Operation refused = op(REFUSED, 0, 2, 2, 3);
    assertThat(violation(unknown, refused, write(3, 4, 5))).isEmpty();
    assertThat(violation(unknown, refused, write(3, 4, 5), op(REFUSED, 3, 4, 6, 7))).isPresent();
  }

  @Test
  void aLongHistoryWithManyUnknownWritesIsJudged() {
    List<Operation> history = new ArrayList<>();
    for (long i = 1; i <= 2000; i++) {
      history.add(write(i, 10 * i, 10 * i + 15));
      history.add(read(i, 10 * i + 1, 10 * i + 25));
      history.add(op(UNKNOWN, ANY, 10_000 + i, 10 * i, 10 * i + 1));
    }
    assertThat(Linearizability.violation(history)).isEmpty();
    history.add(read(1990, 30_000, 30_001));
    assertThat(Linearizability.violation(history)).isPresent();
  }

  @Test
  void agreesWithTryingEveryOrder() {
    Random random = new Random(1);
    int legal = 0;
    for (int round = 0; round < 5000; round++) {
      List<Operation> history = randomHistory(random);
      boolean expected = hasOrder(history, Operation.INITIAL);
      assertThat(Linearizability.violation(history).isEmpty())
          .as("%s", history)
          .isEqualTo(expected);
      legal += expected ? 1 : 0;
    }
    assertThat(legal).isBetween(500, 4500);
  }

  private static List<Operation> randomHistory(Random random) {
    List<Operation> history = new ArrayList<>();
    List<Long> known = new ArrayList<>(List.of(Operation.INITIAL));
    for (int i = 1; i <= 7; i++) {
      Kind kind = List.of(Kind.values()).get(random.nextInt(4));
      boolean compares = kind == REFUSED || (kind != READ && random.nextBoolean());
      long expected = compares ? known.get(random.nextInt(known.size())) : ANY;
      long value = kind == READ ? random.nextInt(i) : i;
      long from = i + random.nextLong(4);
      history.add(op(kind, expected, value, from, from + random.nextInt(5)));
      if (kind == READ || kind == WRITTEN) {
        known.add(value);
      }
    }
    return history;
  }

  /** The definition, with no short cut. */
  private static boolean hasOrder(List<Operation> left, long value) {
    List<Operation> answered = left.stream().filter(op -> op.kind() != UNKNOWN).toList();
    for (Operation op : left) {
      boolean legal =
          switch (op.kind()) {
            case READ -> op.value() == value;
            case REFUSED -> !op.expects(value);
            case WRITTEN, UNKNOWN -> op.expects(value);
          };
      List<Operation> rest = new ArrayList<>(left);
      rest.remove(op);
      if (legal
          && answered.stream().noneMatch(other -> other.returned() < op.invoked())
          && hasOrder(rest, op.kind() == REFUSED ? value : op.value())) {
        return true;
      }
    }
    return answered.isEmpty();
  }
}
