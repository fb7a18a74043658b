package pcss.supernode.cluster.copies;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.link.Time;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.references.References;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;
import pcss.vfs.replica.OtherNodes;

/** This node's part in keeping three copies of everything. */
public final class Replication implements OtherNodes, Closeable {
  public static final int COPIES = Placement.COPIES;

  private static final Duration LEASES_LIMIT = Duration.ofSeconds(10);

  /** Gets a chunk for a reader, as {@link OtherNodes#fetch} says. */
  public interface Reads {
    CompletableFuture<byte[]> fetch(long content, ChunkId chunk, boolean keep);
  }

  /**
   * How many contents are in each state.
   *
   * @param live the nodes that hold copies and are up
   * @param underReplicated with fewer live copies than the live nodes could hold
   * @param unavailable with no whole copy on any live node
   * @param onlyOn for each node, those that have no live copy on any other
   */
  public record Health(
      Set<Member> live, long underReplicated, long unavailable, Map<Member, Long> onlyOn) {}

  private final Members members;
  private final Neighbourhood neighbours;
  private final Links links;
  private final Holdings local;
  private final Reads reads;
  private final RepairPolicy policy;
  private final Windows windows;
  private final Inventory inventory;
  private final Census.Taker censuses;
  private final Repair repair;
  private final Surplus surplus;
  private final Closer chores = Closer.create();

  public Replication(
      Members members,
      Neighbourhood neighbours,
      Links links,
      Switchboard board,
      Holdings local,
      References references,
      Reads reads,
      RepairPolicy policy) {
    this.members = members;
    this.neighbours = neighbours;
    this.links = links;
    this.local = local;
    this.reads = reads;
    this.policy = policy;
    this.windows = new Windows(neighbours::isUp);
    this.inventory = new Inventory(local, references);
    this.censuses = new Census.Taker(members, neighbours, links, board, local, inventory);
    this.repair =
        new Repair(
            members,
            neighbours,
            censuses,
            local,
            inventory,
            new Fetcher(links),
            policy,
            Time.SYSTEM);
    this.surplus = new Surplus(members, links, board, censuses, local, inventory);
    Keeper.answer(board, local);
  }

  public void start() {
    chores.register(repair);
    // Not in step with the other nodes, whose collections would refuse each other's questions.
    long period = 10 * policy.after().toMillis();
    Duration jittered =
        Duration.ofMillis(period + ThreadLocalRandom.current().nextLong(period / 4));
    chores.register(Threads.repeat("pcss-surplus", jittered, surplus::look));
    if (!members.self().edge()) {
      chores.register(Threads.repeat("pcss-inventory", Duration.ofMillis(500), inventory::step));
      chores.register(Threads.repeat("pcss-repair", Duration.ofSeconds(1), repair::step));
    }
  }

  @Override
  public Spread spread() {
    return new Outflow(members, neighbours, links, local, windows);
  }

  @Override
  public CompletableFuture<byte[]> fetch(long content, ChunkId chunk, boolean keep) {
    return reads.fetch(content, chunk, keep);
  }

  @Override
  public void forEachLeased(Consumer<ChunkId> chunk) {
    neighbours.nearest(neighbours::isUp).stream()
        .map(other -> links.send(other, Call.LEASED, Links.NOTHING, LEASES_LIMIT))
        .toList()
        .forEach(
            reply ->
                Numbers.readChunks(reply.exceptionally(away -> Links.NOTHING).join())
                    .forEach(chunk));
  }

  @Override
  public LongPredicate startCollection() throws VfsException {
    return surplus.startCollection();
  }

  @Override
  public void endCollection(boolean droppedChunks) {
    surplus.endCollection(droppedChunks);
  }

  /** Asks every node now. A node that is up and does not answer counts as holding nothing. */
  public Health health() throws VfsException {
    long upTo = local.lastContent();
    Census census = censuses.take(0);
    long possible = Math.min(COPIES, census.live().stream().filter(Member::stores).count());
    AtomicLong under = new AtomicLong();
    AtomicLong unavailable = new AtomicLong();
    Map<Member, Long> onlyOn = new HashMap<>();
    census.forEachInDoubt(
        upTo,
        (content, holders) -> {
          if (holders.stream().filter(Member::stores).count() < possible) {
            under.incrementAndGet();
          }
          if (holders.isEmpty()) {
            unavailable.incrementAndGet();
          } else if (holders.size() == 1) {
            onlyOn.merge(holders.get(0), 1L, Long::sum);
          }
        });
    return new Health(census.live(), under.get(), unavailable.get(), onlyOn);
  }

  /** The bytes that repair has pulled since this node started. */
  public long bytesRepaired() {
    return repair.bytesPulled();
  }

  @Override
  public void close() throws IOException {
    chores.close();
  }
}
