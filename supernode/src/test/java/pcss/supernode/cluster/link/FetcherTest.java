package pcss.supernode.cluster.link;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closer;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.chunks.ChunkId;

class FetcherTest {
  private final Queue<Runnable> timers = new ConcurrentLinkedQueue<>();

  private void letASecondPass() {
    for (int due = timers.size(); due > 0; due--) {
      timers.remove().run();
    }
  }

  private static ChunkId chunk(int number) {
    return ChunkId.of(new byte[] {(byte) number}, 1);
  }

  @Test
  void theNextNodeIsAskedWhenOneIsSilentButNotWhileItsQueueMoves() throws Exception {
    TestCluster cluster = new TestCluster("reader", "slow", "other");
    List<Member> sources = cluster.seats.get(0).members().others();
    Map<ChunkId, byte[]> store =
        Map.of(chunk(1), new byte[] {1}, chunk(2), new byte[] {2}, chunk(3), new byte[] {3});
    Semaphore slowAnswers = new Semaphore(0);
    List<ChunkId> askedOfOther = new CopyOnWriteArrayList<>();
    try (Closer parts = Closer.create()) {
      for (TestCluster.Seat seat : cluster.seats.subList(1, 3)) {
        InetSocketAddress address = seat.self().address().socket(Address.Service.CALLS);
        parts
            .register(Switchboard.open(address, seat.trust(), seat.members()))
            .answer(
                Call.FETCH,
                (caller, body) -> {
                  ChunkId chunk = Numbers.readChunks(body).get(0);
                  if (seat.self().zone().equals("slow")) {
                    slowAnswers.acquireUninterruptibly();
                  } else {
                    askedOfOther.add(chunk);
                  }
                  return store.get(chunk);
                });
      }
      parts.register(() -> slowAnswers.release(store.size()));
      TestCluster.Seat reader = cluster.seats.get(0);
      Fetcher fetcher =
          new Fetcher(parts.register(new Links(reader.trust(), reader.members())), timers::add);
      var fetches = Stream.of(1, 2, 3).map(n -> fetcher.fetch(chunk(n), sources)).toList();

      for (var fetch : fetches.subList(0, 2)) {
        slowAnswers.release();
        assertThat(fetch.get().source().zone()).isEqualTo("slow");
        letASecondPass();
      }
      letASecondPass();
      assertThat(fetches.get(2).get(10, TimeUnit.SECONDS).source().zone()).isEqualTo("other");
      assertThat(askedOfOther).containsExactly(chunk(3));
    }
  }
}
