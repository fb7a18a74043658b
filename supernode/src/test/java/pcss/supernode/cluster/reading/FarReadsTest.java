package pcss.supernode.cluster.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.reading.Stage.Host;
import pcss.supernode.cluster.roster.Documents;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

class FarReadsTest {
  private static final CacheSizes OFF = new CacheSizes(0, 0, 0);
  private static final CacheSizes ON = new CacheSizes(1 << 20, 1 << 20, 100);
  private static final CacheSizes REFERENCES = new CacheSizes(0, 0, 100);

  private Stage stage;
  private Host holder;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    stage = new Stage(folder);
    holder = stage.add("far", 0, OFF);
  }

  @AfterEach
  void stop() throws IOException {
    stage.close();
  }

  @Test
  void aRepeatedReadStaysOnThisNodeUnlessItsCachesAreOff() throws IOException {
    ChunkId chunk = holder.hold(7);
    Host both = stage.add("near", 0, ON);
    Host disk = stage.add("near", 0, new CacheSizes(0, 1 << 20, 0));
    Host none = stage.add("near", 0, OFF);
    for (Host reader : List.of(both, both, disk, disk, none, none)) {
      reader.read(7, chunk);
    }
    assertThat(both.reads.stats().memoryHits()).isEqualTo(1);
    assertThat(disk.reads.stats().diskHits()).isEqualTo(1);
    assertThat(none.reads.stats().holderFetches()).isEqualTo(2);
    assertThat(holder.asked).hasValue(4);
  }

  @Test
  void theChunksOfOneReadShareOneLookupAndGoOnlyToTheHolder() throws IOException {
    Host bystander = stage.add("near", 0, OFF);
    Host reader = stage.add("near", 0, ON);
    reader.connect(holder);
    CompletableFuture<Boolean> gate = new CompletableFuture<>();
    stage.tableReady = gate;
    List<ChunkId> chunks = Stream.generate(() -> holder.hold(7)).limit(16).toList();
    var reads = chunks.stream().map(chunk -> reader.reads.fetch(7, chunk, true)).toList();
    gate.complete(true);
    reads.forEach(read -> assertThat(read.join()).hasSize(10_000));

    assertThat(stage.tableLookups).hasValue(1);
    assertThat(reader.reads.stats().ownerLookups()).isEqualTo(1);
    assertThat(reader.reads.stats().cachedLookups()).isZero();
    assertThat(bystander.asked).hasValue(0);
  }

  @Test
  void aLaterReadFindsItsReferenceHereOrAtANeighbour() throws IOException {
    Host first = stage.add("near", 0, REFERENCES);
    Host second = stage.add("near", 0, REFERENCES);
    ChunkId firstChunk = holder.hold(1);
    first.read(1, firstChunk);
    AtomicLong content = new AtomicLong(1);
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> {
              ChunkId chunk = holder.hold(content.incrementAndGet());
              first.read(content.get(), chunk);
              second.read(content.get(), chunk);
              return second.reads.stats().neighbourLookups() > 0;
            });
    assertThat(stage.tableLookups).hasValue(2 * content.intValue() - 2);

    first.read(1, firstChunk);
    assertThat(first.reads.stats().cachedLookups()).isEqualTo(1);
    assertThat(stage.tableLookups).hasValue(2 * content.intValue() - 2);
  }

  @Test
  void aStaleReferenceCostsOneRetryAndIsDropped() throws IOException {
    Host former = stage.add("far", 0, OFF);
    Host reader = stage.add("near", 0, REFERENCES);
    reader.connect(holder, former);
    List<ChunkId> chunks = List.of(holder.hold(7), holder.hold(7), holder.hold(7));
    stage.table.put(7L, Set.of(former.member.id()));
    for (ChunkId chunk : chunks) {
      reader.read(7, chunk);
    }
    assertThat(former.asked).hasValue(1);
    assertThat(reader.reads.stats().staleReferences()).isEqualTo(1);
    assertThat(reader.reads.stats().references()).isZero();
  }

  @Test
  void readsGoOnWithoutReferencesAndAnEmptyAnswerIsNotKept() throws IOException {
    Host reader = stage.add("near", 0, REFERENCES);
    ChunkId chunk = holder.hold(7);
    stage.table.clear();
    reader.read(0, chunk);
    reader.read(7, chunk);
    assertThat(reader.reads.stats().references()).isZero();
    reader.read(7, holder.hold(7));
    assertThat(reader.reads.stats().references()).isEqualTo(1);

    stage.tableReady = new CompletableFuture<>();
    reader.read(8, chunk);
    reader.read(8, holder.hold(8));
    assertThat(reader.reads.stats().failedLookups()).isEqualTo(1);
  }

  @Test
  void aChunkThatNobodyHasIsCorruptAndOneOutOfReachIsUnavailable() throws IOException {
    Host edge = stage.add("near", 1, ON);
    Host reader = stage.add("near", 0, ON);
    reader.connect(holder, edge);
    edge.connect(holder, reader);
    ChunkId chunk = holder.hold(7);
    holder.store.put(chunk, new byte[] {1});
    assertThat(failure(reader, chunk)).isEqualTo(VfsException.Reason.CORRUPT);
    assertThat(reader.reads.stats().edgeFailures()).isZero();
    holder.board.close();
    assertThat(failure(reader, chunk)).isEqualTo(VfsException.Reason.UNAVAILABLE);
  }

  @Test
  void edgesServeAZoneAndOnlyOneLevelKeepsAChunk() throws IOException {
    Host lower = stage.add("near", 1, ON);
    Host upper = stage.add("near", 2, ON);
    Host reader = stage.add("near", 0, OFF);
    reader.connect(lower);
    lower.connect(upper);
    upper.connect(holder);
    ChunkId chunk = holder.hold(7);
    reader.read(7, chunk);
    reader.read(7, chunk);

    assertThat(holder.asked).hasValue(1);
    assertThat(reader.reads.stats().edgeFetches()).isEqualTo(2);
    assertThat(lower.reads.stats().memoryHits()).isEqualTo(1);
    assertThat(upper.reads.stats().holderFetches()).isEqualTo(1);
    assertThat(upper.reads.stats().diskBytes()).isZero();
  }

  @Test
  void anEdgeTakesAChunkFromItsSibling() throws IOException {
    Host one = stage.add("near", 1, ON);
    Host other = stage.add("near", 1, ON);
    one.connect(other, holder);
    other.connect(one);
    ChunkId chunk = holder.hold(7);
    one.read(7, chunk);
    other.read(7, chunk);
    assertThat(holder.asked).hasValue(1);
    assertThat(other.reads.stats().edgeFetches()).isEqualTo(1);
  }

  @Test
  void edgesThatLieHangOrAreDeadArePassedOverAndThenLeftAlone() throws IOException {
    CompletableFuture<byte[]> thaw = new CompletableFuture<>();
    stage.add("near", 1, ON).board.answer(Call.FETCH_CACHED, (caller, body) -> new byte[] {1, 2});
    stage.add("near", 2, ON).board.answer(Call.FETCH_CACHED, (caller, body) -> thaw.join());
    stage.add("near", 3, ON).board.close();
    Host reader = stage.add("near", 0, OFF);
    reader.read(7, holder.hold(7));
    reader.read(7, holder.hold(7));
    assertThat(reader.reads.stats().edgeFailures()).isEqualTo(3);
    assertThat(reader.reads.stats().holderFetches()).isEqualTo(2);
    thaw.complete(Links.NOTHING);
  }

  @Test
  void anEdgeOfAnotherZoneIsUsedOnlyIfNearerThanTheHolder() throws IOException {
    Host edge = stage.add("between", 1, ON);
    delayPings(edge, 150);
    Host distant = stage.add("distant", 0, OFF);
    delayPings(distant, 600);
    Host reader = stage.add("near", 0, OFF);
    reader.connect(edge, holder);
    edge.connect(distant);
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () ->
                reader.neighbourhood.roundTrip(holder.member).toMillis() < 150
                    && reader.neighbourhood.roundTrip(edge.member).toMillis() < 400);
    reader.read(7, holder.hold(7));
    assertThat(reader.reads.stats().edgeFetches()).isZero();
    reader.read(8, distant.hold(8));
    assertThat(reader.reads.stats().edgeFetches()).isEqualTo(1);

    Map<String, Double> ring = new Ring(reader.members, reader.neighbourhood).neighbours();
    assertThat(ring).containsOnlyKeys(holder.member.id(), edge.member.id()).containsValue(1.0);
  }

  @Test
  void theMembersOfAZoneFormARing() throws IOException {
    List<Host> zone = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      zone.add(stage.add("near", 0, OFF));
    }
    zone.sort(Comparator.comparing(host -> host.member.id()));
    Ring ring = new Ring(zone.get(0).members, zone.get(0).neighbourhood);
    assertThat(ring.neighbours())
        .containsOnlyKeys(zone.get(1).member.id(), zone.get(3).member.id());
    stage.up.remove(zone.get(1).member.id());
    assertThat(ring.neighbours())
        .containsOnlyKeys(zone.get(2).member.id(), zone.get(3).member.id());
    assertThat(ring.distance(Optional.of(zone.get(0).member.id()))).isZero();
  }

  @Test
  void backgroundReadsSkipTheEdgesAndLeaveNoTrace() throws IOException {
    Host edge = stage.add("near", 1, ON);
    Host reader = stage.add("near", 0, ON);
    CacheStats untouched = reader.reads.stats();
    ChunkId chunk = holder.hold(7);
    assertThat(reader.reads.fetch(7, chunk, false).join()).isEqualTo(holder.store.get(chunk));
    assertThat(reader.reads.stats()).isEqualTo(untouched);
    assertThat(edge.reads.stats()).isEqualTo(untouched);

    reader.read(7, chunk);
    assertThat(holder.store.remove(chunk)).isEqualTo(reader.reads.fetch(7, chunk, false).join());
  }

  @Test
  void badSizesAndBadCallsAreRefused() {
    assertThatThrownBy(() -> new CacheSizes(0, -1, 0)).hasMessageContaining("negative");
    assertThatThrownBy(() -> new CacheSizes(Long.MAX_VALUE, 0, 0)).hasMessageContaining("-Xmx");
    assertThatThrownBy(() -> new CacheSizes(0, 0, Integer.MAX_VALUE)).hasMessageContaining("-Xmx");
    assertThat(CacheSizes.defaults().memoryBytes()).isPositive();
    assertThatThrownBy(() -> EdgeCall.parse(new byte[3])).isInstanceOf(VfsException.class);
  }

  private static VfsException.Reason failure(Host reader, ChunkId chunk) {
    return reader
        .reads
        .fetch(7, chunk, true)
        .handle((no, why) -> Threads.explain(why))
        .join()
        .reason();
  }

  private static void delayPings(Host host, int millis) {
    host.board.answer(
        Call.PING,
        (caller, body) -> {
          Threads.pause(Duration.ofMillis(millis));
          return Documents.write(new Neighbourhood.Pong(0, 0, null));
        });
  }
}
