package pcss.supernode.cluster.copies;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;

/**
 * Lets go of copies beyond the third: those of a node that is back after being repaired around, and
 * the uploads that passed through an edge node.
 *
 * <p>A census only proposes. A copy goes when each of the nodes that keep the content has just read
 * its own and checked every hash. A node that is collecting vouches for nothing, so two nodes
 * cannot each rely on the other.
 */
final class Surplus {
  private static final Duration LIMIT = Duration.ofMinutes(30);

  /** A collection verifies for this long, and leaves the rest to the next. */
  private static final Duration BUDGET = Duration.ofMinutes(5);

  private final Members members;
  private final Links links;
  private final Census.Taker censuses;
  private final Holdings local;
  private final Inventory inventory;

  /** Odd while a collection runs. */
  private final AtomicLong collections = new AtomicLong();

  /** Verifying is dear, so a collection does it only when the surplus has grown. */
  private final AtomicBoolean wanted = new AtomicBoolean();

  private volatile Set<Long> verified = Set.of();

  Surplus(
      Members members,
      Links links,
      Switchboard board,
      Census.Taker censuses,
      Holdings local,
      Inventory inventory) {
    this.members = members;
    this.links = links;
    this.censuses = censuses;
    this.local = local;
    this.inventory = inventory;
    board.answer(
        Call.VERIFY, (caller, body) -> Numbers.write(verify(Numbers.read(body)[0]) ? 1 : 0));
  }

  private boolean verify(long content) throws VfsException {
    long before = collections.get();
    Optional<Iterable<ChunkId>> chunks = local.chunksOf(content);
    if (before % 2 == 1 || chunks.isEmpty()) {
      return false;
    }
    for (ChunkId chunk : chunks.get()) {
      if (local.read(chunk) == null) {
        return false;
      }
    }
    local.sync();
    return collections.get() == before;
  }

  /** The contents of which this node has a needless chunk, with the nodes that keep each. */
  private Map<Long, List<Member>> find() throws VfsException {
    Map<Long, List<Member>> found = new LinkedHashMap<>();
    int stores = members.roster().stores().size();
    if (stores == 0
        || members.self().draining()
        || (members.self().stores() && stores <= Placement.COPIES)) {
      return found;
    }
    censuses
        .take(0)
        .forEach(
            (content, holders) -> {
              List<Member> counted = holders.stream().filter(Member::stores).toList();
              List<Member> keepers =
                  Placement.additions(content, List.of(), counted, Placement.COPIES);
              if (keepers.size() == Math.min(stores, Placement.COPIES)
                  && !keepers.contains(members.self())
                  && hasPartOf(content)) {
                found.put(content, keepers);
              }
            });
    return found;
  }

  private boolean hasPartOf(long content) throws VfsException {
    for (ChunkId chunk : inventory.chunksOf(content)) {
      if (local.contains(chunk)) {
        return true;
      }
    }
    return false;
  }

  /** Asks for a collection if there is surplus that the last one did not verify. */
  void look() throws VfsException {
    if (!verified.containsAll(find().keySet())) {
      wanted.set(true);
      local.collectSoon();
    }
  }

  LongPredicate startCollection() throws VfsException {
    collections.incrementAndGet();
    if (!wanted.getAndSet(false)) {
      return content -> false;
    }
    long began = System.nanoTime();
    Set<Long> released = new HashSet<>();
    for (Map.Entry<Long, List<Member>> content : find().entrySet()) {
      if (System.nanoTime() - began > BUDGET.toNanos()) {
        break;
      }
      byte[] body = Numbers.write(content.getKey());
      List<CompletableFuture<Boolean>> answers =
          content.getValue().stream()
              .map(
                  keeper ->
                      links
                          .send(keeper, Call.VERIFY, body, LIMIT)
                          .handle((reply, failure) -> reply != null && Numbers.read(reply)[0] == 1))
              .toList();
      if (answers.stream().allMatch(CompletableFuture::join)) {
        released.add(content.getKey());
      }
    }
    verified = released;
    return released::contains;
  }

  void endCollection(boolean droppedChunks) {
    collections.updateAndGet(count -> count + count % 2);
    if (droppedChunks && !verified.isEmpty()) {
      inventory.reviewSoon();
    }
  }
}
