package pcss.supernode.cluster.copies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.roster.Member;

class WindowsTest {
  private static final Member A = new Member("a", "z", null, "", 0, false);
  private static final Member B = new Member("b", "z", null, "", 0, false);
  private static final List<Member> BOTH = List.of(A, B);
  private static final int FULL = 8 << 20;

  private final Set<Member> down = ConcurrentHashMap.newKeySet();
  private final Windows windows = new Windows(node -> !down.contains(node));

  /** Starts to take room at A, and returns once that is waiting. */
  private FutureTask<Boolean> waitingWriter() {
    FutureTask<Boolean> taken = new FutureTask<>(() -> windows.take(A, 1, BOTH, 1));
    Thread writer = new Thread(taken);
    writer.start();
    await().until(() -> writer.getState() == Thread.State.TIMED_WAITING);
    return taken;
  }

  @Test
  void aWriterWaitsForTheFasterNodeAndPassesOverOneThatIsFarBehindOrDown() throws Exception {
    assertThat(windows.take(A, FULL, BOTH, 1)).isTrue();
    assertThat(windows.take(A, 1, BOTH, 1)).isFalse();

    assertThat(windows.take(B, FULL, BOTH, 1)).isTrue();
    FutureTask<Boolean> first = waitingWriter();
    windows.giveBack(A, 1);
    assertThat(first.get()).isTrue();

    FutureTask<Boolean> second = waitingWriter();
    down.add(A);
    assertThat(second.get()).isFalse();
  }
}
