package pcss.caching.rtdc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import pcss.caching.rtdc.Rtdc.Source;

/** A key's owner is as far as the key's last digit. Negative keys are unknown. */
class RtdcTest {
  private final Map<String, Rtdc<String>> nodes = new HashMap<>();
  private final List<String> ownerAskedBy = new ArrayList<>();
  private boolean losing;
  private boolean neighboursDown;
  private int told;
  private int copied;

  @Test
  void aResultReplacesOnlyALessImportantEntry() {
    Rtdc<String> a = node("a", 1, 100);
    ask(a, 16);
    ask(a, 22, 22, 22);
    assertThat(a.peek(16)).as("3 x 2 does not beat 1 x 6").isPresent();
    ask(a, 22);
    assertThat(a.peek(16)).isEmpty();
    assertThat(a.lookup(22).join()).isEqualTo(new Rtdc.Answer<>(Optional.of("v22"), Source.CACHE));
  }

  @Test
  void requestsStopCountingWhenTheyLeaveTheWindow() {
    for (int window : new int[] {4, 100}) {
      Rtdc<String> a = node("a", 1, window);
      ask(a, 15, 15, 15, 15, 15, 15, 25, 25, 25);
      assertThat(a.peek(25).isPresent()).isEqualTo(window == 4);
    }
  }

  @Test
  void emptyAnswersOwnKeysAndSizeZeroCacheNothing() {
    Rtdc<String> a = node("a", 5, 100);
    Rtdc<String> off = node("off", 0, 100);
    ask(a, -5, 10);
    ask(off, 15);
    assertThat(a.size() + off.size()).isZero();
  }

  @Test
  void aNeighboursKeyIsAskedOfItRaisesItsCountAndIsNotDuplicated() {
    Rtdc<String> a = node("a", 1, 100);
    Rtdc<String> b = node("b", 1, 100);
    a.follow(Map.of("b", 1.0));
    ask(a, 14);
    ask(b, 29);
    ask(a, 29, 29);
    assertThat(a.lookup(29).join().source()).isEqualTo(Source.NEIGHBOUR);
    assertThat(a.peek(29)).as("3 x 1 does not beat 1 x 4").isEmpty();
    ask(b, 39, 39, 39, 39);
    assertThat(b.peek(29)).as("4 x 9 does not beat 4 x 9").isPresent();
  }

  @Test
  void anEntryLosesImportanceWhileANeighbourHasItToo() {
    for (boolean stillNeighbours : new boolean[] {true, false}) {
      Rtdc<String> a = node("a", 1, 100);
      ask(a, 19);
      ask(node("b", 1, 100), 19);
      a.follow(Map.of("b", 1.0));
      a.follow(stillNeighbours ? Map.of("b", 1.0) : Map.of());
      ask(a, 22);
      assertThat(a.peek(22).isPresent()).isEqualTo(stillNeighbours);
    }
  }

  @Test
  void anOwnerThatIsNearerThanTheNeighbourIsAskedItself() {
    Rtdc<String> a = node("a", 0, 100);
    ask(node("b", 2, 100), 12, 18);
    a.follow(Map.of("b", 5.0));
    assertThat(a.lookup(12).join().source()).isEqualTo(Source.OWNER);
    assertThat(a.lookup(18).join().source()).isEqualTo(Source.NEIGHBOUR);
  }

  @Test
  void aNeighbourForwardsAKeyThatItDroppedAndTheNextRoundMendsTheView() {
    Rtdc<String> a = node("a", 0, 100);
    Rtdc<String> b = node("b", 1, 100);
    a.follow(Map.of("b", 1.0));
    ask(b, 15);
    a.follow(Map.of("b", 1.0));
    assertThat(copied).isZero();
    losing = true;
    b.drop(15);
    assertThat(a.lookup(15).join().value()).contains("v15");
    a.follow(Map.of("b", 1.0));
    ask(a, 15);
    assertThat(ownerAskedBy).containsExactly("b", "b", "a");
  }

  @Test
  void aSilentNeighbourIsPassedOverAndASilentFollowerForgotten() {
    Rtdc<String> a = node("a", 0, 100);
    Rtdc<String> b = node("b", 5, 100);
    a.follow(Map.of("b", 1.0));
    ask(b, 15);
    neighboursDown = true;
    assertThat(a.lookup(15).join()).isEqualTo(new Rtdc.Answer<>(Optional.of("v15"), Source.OWNER));
    for (int round = 0; round < 4; round++) {
      b.follow(Map.of());
    }
    ask(b, 25);
    assertThat(told).isEqualTo(1);
  }

  @Test
  void aStaleValueDoesNotComeBackFromANeighbour() {
    Rtdc<String> a = node("a", 1, 100);
    Rtdc<String> b = node("b", 1, 100);
    a.follow(Map.of("b", 1.0));
    ask(b, 15);
    ask(a, 15);
    a.stale(15);
    assertThat(b.peek(15)).isEmpty();
    assertThat(a.lookup(15).join().source()).isEqualTo(Source.OWNER);
  }

  @Test
  void theCacheAgreesWithAPlainModelOfTheRule() {
    Random random = new Random(1);
    Rtdc<String> a = node("a", 8, 50);
    List<Long> history = new ArrayList<>();
    Set<Long> model = new TreeSet<>();
    for (int step = 0; step < 5000; step++) {
      long key = 1 + (long) (Math.pow(random.nextDouble(), 2) * 60);
      history.add(key);
      List<Long> window = history.subList(Math.max(0, history.size() - 50), history.size());
      ToLongFunction<Long> importance = k -> Collections.frequency(window, k) * (k % 10);
      assertThat(a.lookup(key).join().source() == Source.CACHE).isEqualTo(model.contains(key));
      if (model.size() == 8 && !model.contains(key)) {
        long least = Collections.min(model, Comparator.comparingLong(importance));
        if (importance.applyAsLong(key) > importance.applyAsLong(least)) {
          model.remove(least);
        }
      }
      if (model.size() < 8 && key % 10 != 0) {
        model.add(key);
      }
    }
  }

  private static void ask(Rtdc<String> node, long... keys) {
    for (long key : keys) {
      assertThat(node.lookup(key).join().value().isPresent()).isEqualTo(key > 0);
    }
  }

  private Rtdc<String> node(String self, int capacity, int window) {
    Overlay<String> overlay =
        new Overlay<>() {
          @Override
          public double distance(long key) {
            return (double) Math.abs(key % 10);
          }

          @Override
          public CompletableFuture<Optional<String>> askOwner(long key) {
            ownerAskedBy.add(self);
            return completedFuture(key < 0 ? Optional.empty() : Optional.of("v" + key));
          }

          @Override
          public CompletableFuture<Optional<String>> askNeighbour(String neighbour, long key) {
            return neighboursDown
                ? failedFuture(new IOException("down"))
                : nodes.get(neighbour).answer(key);
          }

          @Override
          public CompletableFuture<Optional<Set<Long>>> follow(String neighbour, long digest) {
            Optional<Set<Long>> keys = nodes.get(neighbour).followedBy(self, digest);
            copied += keys.isPresent() ? 1 : 0;
            return completedFuture(keys);
          }

          @Override
          public void tell(String follower, long key, boolean cached) {
            told++;
            if (!losing) {
              nodes.get(follower).neighbourChanged(self, key, cached);
            }
          }

          @Override
          public void warn(String neighbour, long key) {
            nodes.get(neighbour).drop(key);
          }
        };
    nodes.put(self, new Rtdc<>(capacity, window, overlay));
    return nodes.get(self);
  }
}
