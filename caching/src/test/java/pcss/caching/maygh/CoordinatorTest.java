package pcss.caching.maygh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatorTest {
  private static final Allowance ALLOWANCE = new Allowance(2, 1000);
  private static final Content PHOTO = new Content("album", "photo");
  private static final String FAR = "203.0.113.1";

  private final Coordinator coordinator = new Coordinator(ALLOWANCE, content -> {});

  @Test
  void aPeerIsAskedForNothingBeforeItsLedger() {
    coordinator.join("a", "album", FAR);
    coordinator.have("a", List.of("photo"));
    assertThat(coordinator.holds(PHOTO)).isTrue();
    assertThat(pick("x", 1)).isEmpty();
    coordinator.ledger("a", 1, 0);
    assertThat(pick("x", 2)).contains("a");
    assertThat(pick("x", 1)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "100, 50, 150, true",
    "100, 50, 151, false",
    "9223372036854775807, 0, 1000, true",
    "9223372036854775807, 0, 1001, false",
    "100, 1, 9223372036854775807, false",
    "100, -9223372036854775808, 201, false",
    "-100, -500, 1, false",
    "100, 0, 0, false",
    "100, 0, -5, false"
  })
  void noNumbersGetPastTheAllowance(long downloaded, long uploaded, long size, boolean picked) {
    holder("a", FAR);
    coordinator.ledger("a", downloaded, uploaded);
    assertThat(pick("x", size).isPresent()).isEqualTo(picked);
  }

  @Test
  void anAllowanceMustMakeSense() {
    assertThatIllegalArgumentException().isThrownBy(() -> new Allowance(Double.NaN, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> new Allowance(-1, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> new Allowance(1, -1));
  }

  @Test
  void equalsTakeTurns() {
    List.of("a", "b", "c").forEach(peer -> holder(peer, FAR));
    assertThat(IntStream.range(0, 6).mapToObj(asker -> pick("x" + asker, 1).orElseThrow()))
        .containsExactly("a", "b", "c", "a", "b", "c");
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.7, 192.0.2.200, second",
    "192.0.2.7, ::ffff:192.0.2.9, second",
    "192.0.2.7, 192.0.3.7, first",
    "2001:db8:1:2::1, [2001:db8:1:ffff::9], second",
    "2001:db8:1::1, 2001:db8:2::1, first",
    "localhost, localhost, first"
  })
  void aNearHolderGoesBeforeItsTurn(String holder, String asker, String picked) {
    holder("first", FAR);
    holder("second", holder);
    assertThat(coordinator.pick(PHOTO, 1, new Asker("x", asker, Set.of()))).contains(picked);
  }

  @Test
  void aPartnerGoesBeforeANearHolderUntilItsAllowanceEnds() {
    holder("partner", FAR);
    assertThat(pick("x", 400)).contains("partner");
    holder("near", "192.0.2.9");
    assertThat(pick("x", 400)).contains("partner");
    assertThat(pick("x", 400)).contains("near");
  }

  @Test
  void aPairServesBothWays() {
    holder("other", FAR);
    holder("a", FAR);
    holder("b", FAR);
    assertThat(coordinator.pick(PHOTO, 1, new Asker("a", FAR, Set.of("other")))).contains("b");
    assertThat(pick("b", 1)).contains("a");
  }

  @Test
  void aPeerIsRememberedForOnlySoMuch() {
    coordinator.join("a", "album", FAR);
    coordinator.have("a", List.of("f".repeat(65)));
    assertThat(coordinator.held()).isEmpty();
    coordinator.have("a", numbers(Coordinator.MAX_HELD + 1));
    assertThat(coordinator.held()).hasSize(Coordinator.MAX_HELD);
  }

  @Test
  void aGreedySwarmLeavesRoomForOthersAndGivesItsOwnBack() {
    Coordinator small = new Coordinator(ALLOWANCE, content -> {}, 100_000);
    small.join("greedy", "one", FAR);
    small.have("greedy", numbers(4000));
    int taken = small.held().size();
    assertThat(taken).isBetween(50, 200);

    small.join("modest", "two", FAR);
    small.have("modest", numbers(20));
    assertThat(small.held()).hasSize(taken + 20);

    small.leave("modest");
    small.join("greedy", "one", FAR);
    small.have("greedy", numbers(4000));
    assertThat(small.held()).hasSize(taken);
  }

  @Test
  void threadsThatPickTogetherSpendAnAllowanceExactlyOnce() throws Exception {
    holder("a", FAR);
    Callable<Long> visitor =
        () -> {
          String id = Thread.currentThread().getName();
          long served = 0;
          for (int i = 0; i < 1000; i++) {
            coordinator.join(id, "album", FAR);
            coordinator.have(id, List.of("photo", "other"));
            served += pick(id, 1).stream().count();
            coordinator.leave(id);
          }
          return served;
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    long served = 0;
    try {
      for (Future<Long> each : threads.invokeAll(Collections.nCopies(4, visitor))) {
        served += each.get();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(served).isEqualTo(ALLOWANCE.maxBytes());
    assertThat(coordinator.held()).containsExactly(PHOTO);
  }

  private void holder(String peer, String address) {
    coordinator.join(peer, "album", address);
    coordinator.have(peer, List.of("photo"));
    coordinator.ledger(peer, 1000, 0);
  }

  private Optional<String> pick(String asker, long size) {
    return coordinator.pick(PHOTO, size, new Asker(asker, "192.0.2.1", Set.of()));
  }

  private static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }
}
