package pcss.supernode.cluster.copies;

import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Holdings;

/** Which nodes hold each content, by their own word at one moment, and not by the DHT's. */
final class Census {
  private static final Duration LIMIT = Duration.ofSeconds(3);
  private static final Duration LIMIT_IF_DOWN = Duration.ofMillis(300);

  /** Looks at one content. */
  interface Visitor {
    void visit(long content, List<Member> holders) throws VfsException;
  }

  private static final class Answer {
    long upTo;
    long[] lacking = new long[0];

    boolean holds(long content) {
      return content <= upTo && Arrays.binarySearch(lacking, content) < 0;
    }
  }

  private final Holdings local;
  private final long after;

  /**
   * The nodes that answered or are said to be up. One of the latter holds nothing that is known.
   */
  private final Map<Member, Answer> answers = new LinkedHashMap<>();

  private Census(Holdings local, long after) {
    this.local = local;
    this.after = after;
  }

  /** Takes censuses, and answers those of other nodes. */
  static final class Taker {
    private final Members members;
    private final Neighbourhood neighbours;
    private final Links links;
    private final Holdings local;
    private final Inventory inventory;

    Taker(
        Members members,
        Neighbourhood neighbours,
        Links links,
        Switchboard board,
        Holdings local,
        Inventory inventory) {
      this.members = members;
      this.neighbours = neighbours;
      this.links = links;
      this.local = local;
      this.inventory = inventory;
      board.answer(Call.LACKING, (caller, body) -> report(Numbers.read(body)[0]));
    }

    /** How far the report goes, and then the ids. */
    private byte[] report(long after) throws VfsException {
      Inventory.Report report = inventory.report(after);
      LongStream ids = report.lacking().stream().mapToLong(id -> id);
      return Numbers.write(LongStream.concat(LongStream.of(report.upTo()), ids).toArray());
    }

    /** Of the contents after an id, among all nodes but the edges. */
    Census take(long after) throws VfsException {
      Map<Member, CompletableFuture<byte[]>> asked = new LinkedHashMap<>();
      for (Member other : neighbours.nearest(member -> !member.edge())) {
        asked.put(other, ask(other, after));
      }
      if (!members.self().edge()) {
        asked.put(members.self(), CompletableFuture.completedFuture(report(after)));
      }
      Census census = new Census(local, after);
      asked.forEach(
          (node, first) -> {
            Answer answer = new Answer();
            answer.upTo = after;
            if (gather(node, first, answer) || neighbours.isUp(node)) {
              census.answers.put(node, answer);
            }
          });
      return census;
    }

    private CompletableFuture<byte[]> ask(Member node, long after) {
      Duration limit = neighbours.isUp(node) ? LIMIT : LIMIT_IF_DOWN;
      return links
          .send(node, Call.LACKING, Numbers.write(after), Duration.ofSeconds(30))
          .orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns whether the node answered. */
    private boolean gather(Member node, CompletableFuture<byte[]> first, Answer answer) {
      try {
        long[] page = Numbers.read(Threads.await(first));
        while (true) {
          answer.lacking = Longs.concat(answer.lacking, Arrays.copyOfRange(page, 1, page.length));
          answer.upTo = Math.max(answer.upTo, page[0]);
          if (page.length <= Inventory.MOST_IN_ANSWER) {
            return true;
          }
          page =
              Numbers.read(
                  members.isSelf(node) ? report(page[0]) : Threads.await(ask(node, page[0])));
        }
      } catch (VfsException e) {
        return false;
      }
    }
  }

  /** The nodes that are up, draining ones too. */
  Set<Member> live() {
    return answers.keySet();
  }

  /** Every live node has looked at the contents up to this id. */
  long knownUpTo() {
    return answers.values().stream().mapToLong(answer -> answer.upTo).min().orElse(after);
  }

  /** Visits the contents up to an id, but for a first stretch that every live node holds. */
  void forEachInDoubt(long upTo, Visitor visitor) throws VfsException {
    long start = knownUpTo();
    for (Answer answer : answers.values()) {
      start = answer.lacking.length == 0 ? start : Math.min(start, answer.lacking[0] - 1);
    }
    forEach(start, upTo, visitor);
  }

  void forEach(Visitor visitor) throws VfsException {
    forEach(after, Long.MAX_VALUE, visitor);
  }

  private void forEach(long start, long upTo, Visitor visitor) throws VfsException {
    local.forEachPage(
        start,
        upTo,
        page -> {
          for (long content : page) {
            visitor.visit(content, holders(content));
          }
        });
  }

  private List<Member> holders(long content) {
    return answers.entrySet().stream()
        .filter(answer -> answer.getValue().holds(content))
        .map(Map.Entry::getKey)
        .toList();
  }
}
