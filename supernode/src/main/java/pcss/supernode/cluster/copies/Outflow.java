package pcss.supernode.cluster.copies;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;
import pcss.vfs.replica.OtherNodes;

/**
 * One writer's chunks on their way to two other nodes, and the wait for a majority of copies.
 *
 * <p>The writer is held to the pace of the faster node. A node that falls a whole window behind
 * misses chunks, and repair completes its copy later.
 */
final class Outflow implements OtherNodes.Spread {
  /** For the window to cross a slow link. */
  private static final Duration CALL_LIMIT = Duration.ofSeconds(60);

  /** When no node has answered anything for this long, more nodes are asked. */
  private static final Duration HEDGE = Duration.ofSeconds(2);

  /** How long to wait for a node that is said to be down, which may have just come back. */
  private static final Duration DOUBT = Duration.ofSeconds(1);

  /** The chunks named in one call. */
  private static final int BATCH = 1 << 16;

  private final Members members;
  private final Neighbourhood neighbours;
  private final Links links;
  private final Holdings local;
  private final Windows windows;
  private final Fetcher fetcher;
  private final List<Member> targets = new ArrayList<>();

  /** Guards the fields below and all tallies, and is notified of every answer. */
  private final Object news = new Object();

  private final Set<Member> failed = new HashSet<>();

  /** When a node last answered, or was asked to secure. */
  private long lastNews;

  private @Nullable VfsException refusal;

  Outflow(Members members, Neighbourhood neighbours, Links links, Holdings local, Windows windows) {
    this.windows = windows;
    this.members = members;
    this.neighbours = neighbours;
    this.links = links;
    this.local = local;
    this.fetcher = new Fetcher(links);
  }

  @Override
  public void add(ChunkId chunk, byte[] bytes, int length) throws VfsException {
    if (targets.isEmpty()) {
      List<Member> own = members.self().stores() ? List.of(members.self()) : List.of();
      List<Member> candidates =
          neighbours.nearest(m -> m.stores() && neighbours.isUp(m) && neighbours.hasRoom(m));
      targets.addAll(Placement.additions(chunk.first(), own, candidates, Placement.COPIES));
    }
    byte[] copy = Arrays.copyOf(bytes, length);
    synchronized (news) {
      targets.removeIf(target -> failed.remove(target) || !neighbours.isUp(target));
    }
    // Without a copy of its own, an edge node needs one more of the others to keep up.
    int mustKeepUp = members.self().stores() ? 1 : 2;
    for (Member target : targets) {
      store(target, copy, targets, mustKeepUp);
    }
  }

  /** The last two parameters are those of {@link Windows#take}. */
  private void store(Member target, byte[] bytes, List<Member> rivals, int enough)
      throws VfsException {
    int length = bytes.length;
    if (windows.take(target, length, rivals, enough)) {
      send(target, Call.STORE, bytes, reply -> windows.giveBack(target, length));
    }
  }

  /** {@code heard} runs under the lock, with null after a failure. */
  private void send(Member target, Call call, byte[] body, Consumer<byte @Nullable []> heard) {
    var unused =
        links
            .send(target, call, body, CALL_LIMIT)
            .whenComplete(
                (reply, failure) -> {
                  synchronized (news) {
                    if (failure == null) {
                      lastNews = System.nanoTime();
                    } else {
                      failed.add(target);
                    }
                    if (failure != null && Threads.explain(failure).reason() == Reason.DISK_FULL) {
                      refusal =
                          new VfsException(
                              Reason.DISK_FULL, "The other nodes' disks have no room for a copy.");
                    }
                    heard.accept(reply);
                    news.notifyAll();
                  }
                });
  }

  @Override
  public void secure(Iterable<ChunkId> chunks) throws VfsException {
    for (List<ChunkId> batch : Iterables.partition(chunks, BATCH)) {
      new Tally(batch).secure();
    }
  }

  /** Which nodes have synced and pinned each of some chunks. */
  private final class Tally {
    private final List<ChunkId> chunks;
    private final byte[] body;
    private final Map<Member, BitSet> held = new HashMap<>();
    private final Set<Member> asked = new HashSet<>();
    private final List<Member> unanswered = new ArrayList<>();

    Tally(List<ChunkId> chunks) {
      this.chunks = chunks;
      this.body = Numbers.writeChunks(chunks);
    }

    void secure() throws VfsException {
      int stores = members.roster().stores().size();
      int majority = Math.min(Placement.COPIES, Math.max(1, stores)) / 2 + 1;
      targets.forEach(this::ask);
      BitSet own = Keeper.secure(local, chunks);
      synchronized (news) {
        if (members.self().stores()) {
          held.put(members.self(), own);
        }
      }
      if (await(majority, HEDGE)) {
        return;
      }
      // Of two nodes, either may be down.
      int least = stores <= 2 ? 1 : majority;
      List<Member> others =
          neighbours.nearest(m -> m.stores() && (stores > 2 || neighbours.isUp(m)));
      others.stream().filter(other -> !asked.contains(other)).forEach(this::ask);
      // First with the nodes that answer promptly, and then with the slow ones.
      for (Duration silence : List.of(HEDGE, CALL_LIMIT)) {
        for (Member other : others) {
          if (await(majority, silence)) {
            return;
          }
          fillIn(other, majority);
        }
      }
      if (await(majority, CALL_LIMIT)) {
        return;
      }
      if (members.self().stores()) {
        fillIn(members.self(), majority);
      }
      synchronized (news) {
        if (!lacking(least).isEmpty()) {
          throw requireNonNullElse(
              refusal,
              new VfsException(
                  Reason.UNAVAILABLE,
                  "The cluster has no quorum: too few nodes answer to keep a second copy."));
        }
      }
    }

    private void ask(Member node) {
      synchronized (news) {
        asked.add(node);
        unanswered.add(node);
        lastNews = System.nanoTime();
      }
      send(
          node,
          Call.SECURE,
          body,
          reply -> {
            unanswered.remove(node);
            if (reply != null && node.stores()) {
              held.put(node, BitSet.valueOf(reply));
            }
          });
    }

    /** Returns whether each chunk has enough copies, once it has or no more news is likely. */
    private boolean await(int copies, Duration silence) throws VfsException {
      synchronized (news) {
        while (!lacking(copies).isEmpty()) {
          Duration patience = unanswered.stream().anyMatch(neighbours::isUp) ? silence : DOUBT;
          if (unanswered.isEmpty() || System.nanoTime() - lastNews > patience.toNanos()) {
            return false;
          }
          try {
            news.wait(100);
          } catch (InterruptedException e) {
            throw Threads.interrupted(e);
          }
        }
        return true;
      }
    }

    private BitSet lacking(int copies) {
      BitSet lacking = new BitSet();
      for (int i = 0; i < chunks.size(); i++) {
        int count = 0;
        for (BitSet has : held.values()) {
          count += has.get(i) ? 1 : 0;
        }
        lacking.set(i, count < copies);
      }
      return lacking;
    }

    /** Gives a node that has answered those of the chunks with too few copies that it lacks. */
    private void fillIn(Member node, int copies) throws VfsException {
      BitSet wanted;
      synchronized (news) {
        BitSet has = held.get(node);
        if (has == null) {
          return;
        }
        wanted = lacking(copies);
        wanted.andNot(has);
      }
      for (int i : wanted.stream().toArray()) {
        byte[] bytes = local.read(chunks.get(i));
        if (bytes == null) {
          List<Member> sources = neighbours.nearest(member -> true);
          bytes = Threads.await(fetcher.fetch(chunks.get(i), sources)).bytes();
        }
        if (members.isSelf(node)) {
          local.put(bytes);
        } else {
          store(node, bytes, List.of(), 1);
        }
      }
      if (members.isSelf(node)) {
        BitSet own = Keeper.secure(local, chunks);
        synchronized (news) {
          held.put(node, own);
        }
      } else if (!wanted.isEmpty()) {
        ask(node);
      }
    }
  }
}
