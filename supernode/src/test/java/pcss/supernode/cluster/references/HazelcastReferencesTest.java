package pcss.supernode.cluster.references;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static pcss.supernode.cluster.Strangers.isAnswered;
import static pcss.supernode.cluster.Strangers.showing;

import com.hazelcast.client.HazelcastClient;
import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.instance.impl.HazelcastInstanceProxy;
import com.hazelcast.internal.partition.InternalPartition;
import com.hazelcast.map.IMap;
import com.hazelcast.nio.serialization.HazelcastSerializationException;
import com.hazelcast.spi.partitiongroup.PartitionGroupMetaData;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.Relay;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.TestCluster.Seat;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Address.Service;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Trust;

class HazelcastReferencesTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final List<Long> CONTENTS = new Random(1).longs(3000).boxed().toList();
  private static final List<Long> SAMPLE = CONTENTS.subList(0, 300);

  private final List<Closeable> running = new ArrayList<>();

  @AfterEach
  void stop() throws IOException {
    for (Closeable each : running) {
      each.close();
    }
  }

  private HazelcastReferences start(Seat seat, Address bound) {
    HazelcastReferences table =
        HazelcastReferences.start(LOOPBACK, bound.port(), seat.members(), seat.trust());
    running.add(table);
    return table;
  }

  private List<HazelcastReferences> startAll(TestCluster cluster) {
    List<HazelcastReferences> tables = new ArrayList<>();
    for (Seat seat : cluster.seats) {
      tables.add(start(seat, seat.self().address()));
      until(() -> tables.get(tables.size() - 1).epoch() > 0);
    }
    awaitJoined(tables);
    return tables;
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(90)).until(condition);
  }

  private static void awaitJoined(List<HazelcastReferences> tables) {
    until(() -> tables.stream().allMatch(t -> t.epoch() > 0 && t.size() == tables.size()));
    until(() -> hazelcast(tables.get(0)).getPartitionService().isClusterSafe());
  }

  private static HazelcastInstance hazelcast(HazelcastReferences table) {
    return table.hazelcast().orElseThrow();
  }

  private static void awaitHolders(References table, List<Long> contents, Set<String> holders) {
    until(() -> contents.stream().allMatch(id -> table.holders(id).join().equals(holders)));
  }

  private static String id(TestCluster cluster, int seat) {
    return cluster.seats.get(seat).self().id();
  }

  @Test
  void concurrentAnnouncementsSurviveTheLossOfAZone() throws Exception {
    TestCluster cluster = new TestCluster("a", "b", "b", "c");
    cluster.add("a", 1);
    List<HazelcastReferences> tables = startAll(cluster);
    List<FutureTask<Boolean>> announcing = new ArrayList<>();
    for (References table : tables.subList(0, 2)) {
      FutureTask<Boolean> task =
          new FutureTask<>(
              () -> {
                table.announce(CONTENTS, true);
                return true;
              });
      announcing.add(task);
      new Thread(task).start();
    }
    for (FutureTask<Boolean> task : announcing) {
      task.get();
    }
    HazelcastReferences edge = tables.get(4);
    assertThat(SAMPLE.stream().map(content -> edge.owner(content).orElseThrow()))
        .containsOnly(id(cluster, 0), id(cluster, 1), id(cluster, 2), id(cluster, 3));
    var node = ((HazelcastInstanceProxy) hazelcast(tables.get(0))).getOriginal().node;
    for (InternalPartition partition : node.partitionService.getInternalPartitions()) {
      assertThat(List.of(0, 1))
          .map(replica -> node.clusterService.getMember(partition.getReplicaAddress(replica)))
          .map(member -> member.getAttribute(PartitionGroupMetaData.PARTITION_GROUP_ZONE))
          .doesNotHaveDuplicates();
    }

    long before = edge.epoch();
    List.of(tables.get(1), tables.get(2)).parallelStream().forEach(HazelcastReferences::close);
    awaitHolders(edge, SAMPLE, Set.of(id(cluster, 0), id(cluster, 1)));
    until(() -> edge.epoch() != before);
  }

  @Test
  void oneZoneKeepsBackupsAndLargeValuesCrossIntact() throws IOException {
    TestCluster cluster = new TestCluster("a", "a");
    List<HazelcastReferences> tables = startAll(cluster);
    tables.get(1).announce(CONTENTS, true);
    tables.get(1).announce(CONTENTS.subList(300, 400), false);
    byte[] large = new byte[3_000_000];
    new Random(2).nextBytes(large);
    IMap<Integer, Object> near = hazelcast(tables.get(0)).getMap("other");
    near.set(1, large);
    assertThat(tables)
        .allSatisfy(t -> assertThat(hazelcast(t).getMap("other").get(1)).isEqualTo(large));
    near.set(2, URI.create("serializable:only"));
    assertThatThrownBy(() -> near.get(2)).isInstanceOf(HazelcastSerializationException.class);

    tables.get(0).close();
    awaitHolders(tables.get(1), SAMPLE, Set.of(id(cluster, 1)));
    awaitHolders(tables.get(1), CONTENTS.subList(300, 400), Set.of());
  }

  @Test
  void theSidesOfASilentPartitionMergeAndAnnounceAgain() throws IOException {
    TestCluster cluster = new TestCluster("a", "b");
    List<Relay> relays = new ArrayList<>();
    List<HazelcastReferences> tables = new ArrayList<>();
    for (Seat seat : cluster.seats) {
      Address bound = TestCluster.freeAddress();
      relays.add(
          new Relay(
              seat.self().address().port(Service.REFERENCES), bound.port(Service.REFERENCES)));
      tables.add(start(seat, bound));
    }
    running.addAll(relays);
    awaitJoined(tables);
    References first = tables.get(0);
    first.announce(CONTENTS, true);
    long far =
        SAMPLE.stream()
            .filter(c -> first.owner(c).orElseThrow().equals(id(cluster, 1)))
            .findFirst()
            .orElseThrow();

    relays.forEach(Relay::cut);
    assertThat(first.holders(far).join()).isEmpty();
    until(() -> tables.stream().allMatch(table -> table.size() == 1));
    awaitHolders(first, SAMPLE, Set.of(id(cluster, 0)));
    long apart = first.epoch() + tables.get(1).epoch();
    relays.forEach(Relay::mend);
    awaitJoined(tables);
    until(() -> first.epoch() + tables.get(1).epoch() > apart);
    for (References table : tables) {
      table.announce(SAMPLE, true);
    }
    awaitHolders(first, SAMPLE, Set.of(id(cluster, 0), id(cluster, 1)));
  }

  @Test
  void sidesOfSeveralMembersMerge() throws IOException {
    TestCluster cluster = new TestCluster("a", "b", "a", "b");
    Roster all = cluster.seats.get(0).members().roster();
    List<HazelcastReferences> tables = new ArrayList<>();
    for (List<Seat> side : List.of(cluster.seats.subList(0, 2), cluster.seats.subList(2, 4))) {
      Roster apart = all.without(m -> side.stream().noneMatch(s -> s.self().equals(m))).next();
      for (Seat seat : side) {
        seat.members().learn(apart);
        tables.add(start(seat, seat.self().address()));
      }
    }
    awaitJoined(tables.subList(0, 2));
    awaitJoined(tables.subList(2, 4));

    cluster.change(all.next());
    awaitJoined(tables);
  }

  @Test
  void aRemovedMemberIsCutOffAndPruned() throws Exception {
    TestCluster cluster = new TestCluster("a", "b");
    List<HazelcastReferences> tables = startAll(cluster);
    HazelcastReferences stays = tables.get(0);
    Seat removed = cluster.seats.get(1);
    for (References table : tables) {
      table.announce(SAMPLE, true);
    }
    SSLContext its = showing(removed, removed.trust().keyManager());
    InetSocketAddress port = cluster.seats.get(0).self().address().socket(Service.REFERENCES);
    assertThat(isAnswered(its, Trust.PROTOCOL, port, "HZC".getBytes(US_ASCII))).isTrue();

    cluster.remove(removed);
    until(() -> stays.size() == 1);
    assertThat(isAnswered(its, Trust.PROTOCOL, port, "HZC".getBytes(US_ASCII))).isFalse();
    awaitHolders(stays, SAMPLE, Set.of(id(cluster, 0)));
    long kept = SAMPLE.get(0);
    stays.prune(content -> content != kept);
    assertThat(hazelcast(stays).<Integer, byte[]>getMap(Tuning.MAP).values())
        .singleElement()
        .satisfies(
            bytes -> assertThat(new Bucket(bytes).holders(kept)).containsExactly(id(cluster, 0)));
    assertThat(stays.size()).isOne();
  }

  @Test
  void strangersGetNothing() throws Exception {
    TestCluster cluster = new TestCluster("a");
    Seat seat = cluster.seats.get(0);
    HazelcastReferences table = startAll(cluster).get(0);
    table.announce(SAMPLE, true);
    Address address = seat.self().address();
    InetSocketAddress port = address.socket(Service.REFERENCES);
    byte[] hello = "HZC".getBytes(US_ASCII);
    SSLContext member = showing(seat, seat.trust().keyManager());
    SSLContext foreign = showing(seat, new TestCluster("x").seats.get(0).trust().keyManager());
    assertThat(isAnswered(member, Trust.PROTOCOL, port, hello)).isTrue();
    assertThat(isAnswered(member, "TLSv1.2", port, hello)).isFalse();
    assertThat(isAnswered(showing(seat), Trust.PROTOCOL, port, hello)).isFalse();
    assertThat(isAnswered(foreign, Trust.PROTOCOL, port, hello)).isFalse();

    ClientConfig client = new ClientConfig().setClusterName("pcss");
    client.setProperty("hazelcast.logging.type", "slf4j");
    client
        .getNetworkConfig()
        .addAddress(address.of(Service.REFERENCES))
        .getAutoDetectionConfig()
        .setEnabled(false);
    client
        .getConnectionStrategyConfig()
        .getConnectionRetryConfig()
        .setClusterConnectTimeoutMillis(0);
    assertThatThrownBy(() -> HazelcastClient.newHazelcastClient(client))
        .hasMessageContaining("Unable to connect");

    Config plain = Tuning.of(seat.self()).setProperty("hazelcast.socket.bind.any", "false");
    plain
        .getAdvancedNetworkConfig()
        .getJoin()
        .getTcpIpConfig()
        .setRequiredMember(address.of(Service.REFERENCES));
    plain.setProperty("hazelcast.max.join.seconds", "1");
    plain.getAdvancedNetworkConfig().setMemberEndpointConfig(plainEndpoint());
    assertThatThrownBy(() -> Hazelcast.newHazelcastInstance(plain))
        .hasMessageContaining("failed to start");
    assertThat(table.size()).isOne();
  }

  private static ServerSocketEndpointConfig plainEndpoint() {
    var endpoint = new ServerSocketEndpointConfig().setPort(TestCluster.freeAddress().port());
    endpoint.getInterfaces().setEnabled(true).addInterface("127.0.0.1");
    return endpoint;
  }

  @Test
  void itStartsOnceItsPortIsFreeAndAgainInANewZone() throws IOException {
    TestCluster cluster = new TestCluster("a");
    Seat seat = cluster.seats.get(0);
    Address address = seat.self().address();
    ServerSocket squatter = new ServerSocket(address.port(Service.REFERENCES), 1, LOOPBACK);
    HazelcastReferences table = start(seat, address);
    try (squatter) {
      assertThat(table.holders(1).join()).isEmpty();
      assertThatThrownBy(() -> table.announce(SAMPLE, true)).hasMessageContaining("starting");
      assertThat(table.epoch()).isZero();
    }
    until(() -> table.epoch() == 1);
    cluster.change(seat.members().roster().with(seat.self().in("b")));
    until(() -> table.epoch() == 2);
    assertThat(hazelcast(table).getCluster().getLocalMember().getAttributes()).containsValue("b");
  }
}
