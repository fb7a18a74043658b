package pcss.supernode.cluster.journal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;

/**
 * Finds how far the log is committed now, in one round trip from any node.
 *
 * <p>It asks all voters at once. A leader's answer counts when a majority, asked after the read
 * began, have seen no later term: no later leader can then have acknowledged anything before the
 * read. Unlike a lease, this rests on no clock, so a leader that was frozen or suspended cannot be
 * fooled. Ratis's own check is not used, as it passes a deposed leader whose index is unchanged.
 */
final class Quorum {
  /** Longer than an election takes. */
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  /** Once one wait has failed, until one succeeds. */
  private static final Duration SHORT_PATIENCE = Duration.ofSeconds(1);

  private static final Duration ROUND = Duration.ofMillis(200);

  private final Raft raft;
  private final Members members;
  private final Links links;
  private volatile boolean lost;

  Quorum(Raft raft, Members members, Links links, Switchboard board) {
    this.raft = raft;
    this.members = members;
    this.links = links;
    board.answer(Call.STANDING, (caller, body) -> Documents.write(raft.standing()));
  }

  /** Whether the last poll found no majority. */
  boolean isLost() {
    return lost;
  }

  Poll start() {
    Poll poll = new Poll();
    poll.ask(false);
    return poll;
  }

  /** The answers since one moment. */
  final class Poll {
    private final Map<String, Standing> answers = new HashMap<>();
    private final CompletableFuture<Standing> confirmed = new CompletableFuture<>();

    /** Later rounds ask every member, since this node's own list of voters may be outdated. */
    private void ask(boolean everyone) {
      Standing own = raft.standing();
      heard(members.self().id(), own);
      for (Member other : members.others()) {
        if (!confirmed.isDone() && (everyone || own.voters().contains(other.id()))) {
          var unused =
              links
                  .send(other, Call.STANDING, Links.NOTHING, PATIENCE)
                  .thenAccept(
                      reply -> heard(other.id(), Documents.readUnchecked(reply, Standing.class)));
        }
      }
    }

    private synchronized void heard(String node, Standing standing) {
      answers.put(node, standing);
      for (Standing leader : answers.values()) {
        if (isConfirmed(leader, answers)) {
          confirmed.complete(leader);
        }
      }
    }

    /** The standing of a leader that was still the leader when this poll began. */
    Standing await() throws VfsException {
      long began = System.nanoTime();
      Duration patience = lost ? SHORT_PATIENCE : PATIENCE;
      while (!Threads.isDoneWithin(confirmed, ROUND)) {
        if (System.nanoTime() - began > patience.toNanos()) {
          lost = true;
          throw new VfsException(
              VfsException.Reason.UNAVAILABLE,
              "The cluster has no quorum: this node cannot reach a leader and most of the voters.");
        }
        ask(true);
      }
      lost = false;
      return confirmed.join();
    }
  }

  static boolean isConfirmed(Standing leader, Map<String, Standing> answers) {
    Predicate<String> agrees =
        voter -> answers.getOrDefault(voter, Standing.UNKNOWN).term() <= leader.term();
    Predicate<List<String>> most =
        voters -> 2 * voters.stream().filter(agrees).count() > voters.size();
    return leader.committed() >= 0
        && most.test(leader.voters())
        && (leader.formerVoters().isEmpty() || most.test(leader.formerVoters()));
  }
}
