package pcss.supernode.cluster.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.caching.rtdc.Rtdc;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.presence.Presence;
import pcss.supernode.cluster.presence.SwimPresence;
import pcss.supernode.cluster.references.References;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Members;

/** RTDc between two nodes, over Atomix. */
class RingMessagesTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private final Closer parts = Closer.create();

  @AfterEach
  void stop() throws IOException {
    parts.close();
  }

  private Rtdc<Reference> start(TestCluster.Seat seat, int capacity, References table)
      throws IOException {
    Members members = seat.members();
    Address address = seat.self().address();
    Presence presence =
        parts.register(
            SwimPresence.start(
                InetAddress.getLoopbackAddress(), address.port(), members, seat.trust()));
    Links links = parts.register(new Links(seat.trust(), members));
    Switchboard board =
        parts.register(
            Switchboard.open(address.socket(Address.Service.CALLS), seat.trust(), members));
    Ring ring =
        new Ring(
            members, parts.register(new Neighbourhood(members, presence, links, board, () -> 0)));
    RingMessages messages = new RingMessages(members, presence, table, ring);
    Rtdc<Reference> cache = new Rtdc<>(capacity, 100, messages);
    messages.deliverTo(cache);
    return cache;
  }

  private static void assertFromNeighbour(Rtdc<Reference> cache, long key, String holder) {
    Rtdc.Answer<Reference> answer = cache.lookup(key).join();
    assertThat(answer.source()).isEqualTo(Rtdc.Source.NEIGHBOUR);
    assertThat(answer.value().map(Reference::holders)).contains(Set.of(holder));
  }

  @Test
  void aFollowerLearnsKeysHearsOfNewOnesAsksForThemAndWarns(@TempDir Path folder)
      throws IOException {
    Stage stage = parts.register(new Stage(folder));
    TestCluster cluster = new TestCluster("a", "a");
    Rtdc<Reference> leader = start(cluster.seats.get(0), 10, stage.new Table());
    Rtdc<Reference> follower = start(cluster.seats.get(1), 0, stage.new Table());
    stage.table.putAll(Map.of(1L, Set.of("first"), 2L, Set.of("second")));

    leader.lookup(1).join();
    stage.table.remove(1L);
    await()
        .atMost(LIMIT)
        .untilAsserted(
            () -> {
              follower.follow(Map.of(cluster.seats.get(0).self().id(), 1.0));
              assertFromNeighbour(follower, 1, "first");
            });
    // A round that is still on its way could bring the next key too.
    follower.lookup(1).join();

    leader.lookup(2).join();
    stage.table.remove(2L);
    await().atMost(LIMIT).untilAsserted(() -> assertFromNeighbour(follower, 2, "second"));

    follower.stale(2);
    await().atMost(LIMIT).until(() -> leader.peek(2).isEmpty());
    assertThat(leader.peek(1)).isPresent();
  }
}
