package pcss.supernode.cluster.reading;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import org.eclipse.jetty.server.Handler;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.presence.Presence;
import pcss.supernode.cluster.references.References;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** Nodes with real links between them, and presence and references in memory. */
final class Stage implements Closeable {
  final Set<String> up = ConcurrentHashMap.newKeySet();
  final Map<Long, Set<String>> table = new ConcurrentHashMap<>();
  final AtomicInteger tableLookups = new AtomicInteger();

  /** The table answers when this is done, and fails if it does. */
  volatile CompletableFuture<?> tableReady = completedFuture(true);

  private final Path folder;
  private final TestCluster cluster = new TestCluster();
  private final Map<String, Presence.Handler> handlers = new ConcurrentHashMap<>();
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final Random random = new Random(1);

  Stage(Path folder) throws IOException {
    this.folder = folder;
  }

  final class Host {
    final Member member;
    final Switchboard board;
    final FarReads reads;
    final Links links;
    final Neighbourhood neighbourhood;
    final Members members;
    final Map<ChunkId, byte[]> store = new ConcurrentHashMap<>();
    final AtomicInteger asked = new AtomicInteger();

    Host(String zone, int level, CacheSizes sizes) throws IOException {
      TestCluster.Seat seat = cluster.add(zone, level);
      member = seat.self();
      members = seat.members();
      up.add(member.id());
      Presence presence = new LocalPresence(member.id());
      board =
          Switchboard.open(member.address().socket(Address.Service.CALLS), seat.trust(), members);
      links = new Links(seat.trust(), members);
      neighbourhood = new Neighbourhood(members, presence, links, board, () -> 0);
      board.answer(
          Call.FETCH,
          (caller, body) -> {
            asked.incrementAndGet();
            return store.getOrDefault(ChunkId.read(ByteBuffer.wrap(body), 0), Links.NOTHING);
          });
      reads =
          new FarReads(
              members,
              neighbourhood,
              presence,
              new Table(),
              links,
              board,
              folder.resolve(member.id()),
              sizes,
              store::get);
      List.of(board, links, neighbourhood, reads).forEach(opened::push);
    }

    /** Stores a new chunk, and announces this node as the content's only holder. */
    ChunkId hold(long content) {
      byte[] bytes = new byte[10_000];
      random.nextBytes(bytes);
      ChunkId id = ChunkId.of(bytes, bytes.length);
      store.put(id, bytes);
      table.put(content, Set.of(member.id()));
      return id;
    }

    void read(long content, ChunkId chunk) throws VfsException {
      byte[] bytes = Threads.await(reads.fetch(content, chunk, true));
      assertThat(ChunkId.of(bytes, bytes.length)).isEqualTo(chunk);
    }

    /** Connects ahead of time, so that a slow handshake is not taken for a failing node. */
    void connect(Host... others) {
      for (Host other : others) {
        await()
            .ignoreExceptions()
            .until(
                () ->
                    links.call(other.member, Call.FETCH, new byte[32], Duration.ofSeconds(9)).length
                        == 0);
        other.asked.set(0);
      }
    }
  }

  Host add(String zone, int level, CacheSizes sizes) throws IOException {
    return new Host(zone, level, sizes);
  }

  @Override
  public void close() throws IOException {
    for (Closeable part : opened) {
      part.close();
    }
  }

  private final class LocalPresence implements Presence {
    private final String self;

    LocalPresence(String self) {
      this.self = self;
    }

    @Override
    public Set<String> up() {
      return up;
    }

    @Override
    public CompletableFuture<byte[]> ask(Member to, String subject, byte[] body, Duration limit) {
      Handler handler = handlers.get(to.id() + subject);
      return handler == null ? failedFuture(new IOException("down")) : handler.answer(self, body);
    }

    @Override
    public void answer(String subject, Handler handler) {
      handlers.put(self + subject, handler);
    }

    @Override
    public void close() {}
  }

  final class Table implements References {
    @Override
    public CompletableFuture<Set<String>> holders(long content) {
      tableLookups.incrementAndGet();
      return tableReady.thenApply(ready -> table.getOrDefault(content, Set.of()));
    }

    @Override
    public Optional<String> owner(long content) {
      return Optional.empty();
    }

    @Override
    public void announce(List<Long> contents, boolean held) {
      throw new AssertionError("Reads announce nothing.");
    }

    @Override
    public long epoch() {
      return 1;
    }

    @Override
    public void prune(LongPredicate deleted) {
      throw new AssertionError("Reads prune nothing.");
    }

    @Override
    public int size() {
      return up.size();
    }

    @Override
    public void close() {}
  }
}
