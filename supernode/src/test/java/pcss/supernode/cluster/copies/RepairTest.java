package pcss.supernode.cluster.copies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Time;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.presence.Presence;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.DrivePath;
import pcss.vfs.LocalFiles;
import pcss.vfs.Precondition;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Holdings;
import pcss.vfs.drive.Storage;

/** A node that has lost its chunks, beside two that hold everything. */
class RepairTest implements Time, Presence {
  private final TestCluster cluster = new TestCluster("a", "b", "c");
  private final Closer parts = Closer.create();
  private final AtomicLong now = new AtomicLong();
  private final Set<String> up = ConcurrentHashMap.newKeySet();
  private final Map<ChunkId, byte[]> elsewhere = new ConcurrentHashMap<>();
  private volatile Duration timePerFetch = Duration.ZERO;
  @TempDir Path data;
  private Holdings local;
  private Neighbourhood neighbours;
  private Repair repair;

  RepairTest() throws IOException {}

  @Override
  public long nanos() {
    return now.get();
  }

  @Override
  public void pause(Duration time) {
    now.addAndGet(time.toNanos());
  }

  @Override
  public Set<String> up() {
    return up;
  }

  @Override
  public CompletableFuture<byte[]> ask(Member to, String subject, byte[] body, Duration limit) {
    throw new AssertionError("Repair sends nothing over presence.");
  }

  @Override
  public void answer(String subject, Presence.Handler handler) {}

  @AfterEach
  @Override
  public void close() throws IOException {
    parts.close();
  }

  private void store(List<byte[]> files) throws IOException {
    try (Storage storage = Storage.open(data)) {
      Drive drive = storage.createDrive("ann", OptionalLong.empty());
      for (int i = 0; i < files.size(); i++) {
        InputStream body = new ByteArrayInputStream(files.get(i));
        drive.put(DrivePath.parse("/" + i), body, files.get(i).length, Precondition.NONE, null);
      }
      for (long content : storage.holdings().contentsAfter(0, files.size())) {
        for (ChunkId chunk : storage.holdings().chunksOf(content).orElseThrow()) {
          elsewhere.put(chunk, storage.holdings().read(chunk));
        }
      }
    }
    LocalFiles.deleteTree(data.resolve("packs"));
  }

  private Switchboard listen(TestCluster.Seat seat) throws IOException {
    up.add(seat.self().id());
    InetSocketAddress address = seat.self().address().socket(Address.Service.CALLS);
    return parts.register(Switchboard.open(address, seat.trust(), seat.members()));
  }

  private void start(RepairPolicy policy) throws IOException {
    local = parts.register(Storage.open(data)).holdings();
    TestCluster.Seat self = cluster.seats.get(0);
    Links links = parts.register(new Links(self.trust(), self.members()));
    for (TestCluster.Seat holder : cluster.seats.subList(1, 3)) {
      Switchboard board = listen(holder);
      board.answer(Call.LACKING, (caller, body) -> Numbers.write(local.lastContent()));
      board.answer(
          Call.FETCH,
          (caller, body) -> {
            pause(timePerFetch);
            return elsewhere.getOrDefault(Numbers.readChunks(body).get(0), Links.NOTHING);
          });
      // Connects, so that a slow handshake is not taken for a node that holds nothing.
      await()
          .ignoreExceptions()
          .until(
              () ->
                  links.call(holder.self(), Call.LACKING, Links.NOTHING, Duration.ofSeconds(9))
                          .length
                      > 0);
    }
    Switchboard board = listen(self);
    neighbours =
        parts.register(
            new Neighbourhood(self.members(), this, links, board, local::freeBytes, this));
    Inventory inventory = new Inventory(local, new InventoryTest.Table());
    Census.Taker censuses =
        new Census.Taker(self.members(), neighbours, links, board, local, inventory);
    repair =
        parts.register(
            new Repair(
                self.members(),
                neighbours,
                censuses,
                local,
                inventory,
                new Fetcher(links),
                policy,
                this));
    // The first step only notes which contents there are.
    repair.step();
  }

  @Test
  void pullsAtItsRateAndSavesUpOneSecondAtMost() throws IOException {
    byte[] file = new byte[3_000_000];
    new Random(1).nextBytes(file);
    store(List.of(file));
    start(new RepairPolicy(Duration.ofSeconds(60), 100_000));
    pause(Duration.ofSeconds(100));
    repair.step();
    assertThat(repair.bytesPulled()).isEqualTo(file.length);
    assertThat(Duration.ofNanos(nanos())).isEqualTo(Duration.ofSeconds(100 + 30 - 1));
  }

  @Test
  void aNodeIsRepairedAroundOnlyAfterAMinute() throws IOException {
    Member down = cluster.add("d", 0).self();
    store(List.of(new byte[] {1}));
    start(RepairPolicy.DEFAULT);
    await()
        .until(
            () -> {
              now.incrementAndGet();
              return !neighbours.downFor(down).isZero();
            });

    pause(Duration.ofSeconds(59));
    repair.step();
    assertThat(repair.bytesPulled()).isZero();
    pause(Duration.ofSeconds(1));
    repair.step();
    assertThat(repair.bytesPulled()).isOne();
  }

  @Test
  void restsOnlyAfterARoundThatNeitherPulledNorCompletedAnything() throws IOException {
    // So many, that a census does not itself notice when the oldest becomes whole.
    List<byte[]> files = new ArrayList<>(List.of(new byte[] {1}));
    files.addAll(Collections.nCopies(Inventory.RECENT, new byte[] {2}));
    store(files);
    Map<ChunkId, byte[]> withheld = Map.copyOf(elsewhere);
    elsewhere.clear();
    timePerFetch = Duration.ofMillis(10);
    start(RepairPolicy.DEFAULT);
    repair.step();
    long restingSince = nanos();
    repair.step();
    assertThat(nanos()).as("nothing is fetched during the rest").isEqualTo(restingSince);

    pause(Duration.ofSeconds(30));
    local.put(files.get(0));
    repair.step();
    assertThat(repair.bytesPulled()).isZero();
    elsewhere.putAll(withheld);
    repair.step();
    assertThat(repair.bytesPulled()).isPositive();
  }
}
