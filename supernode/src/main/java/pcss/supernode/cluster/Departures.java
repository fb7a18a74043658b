package pcss.supernode.cluster;

import java.time.Duration;
import java.util.function.UnaryOperator;
import pcss.supernode.cluster.copies.Replication;
import pcss.supernode.cluster.journal.Standing;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Roster;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** Takes nodes out of a cluster, and refuses what would lose content or the quorum. */
public final class Departures {
  private static final Duration HANDOVER_LIMIT = Duration.ofSeconds(15);

  private final Post post;
  private final Engines engines;

  Departures(Post post, Engines engines) {
    this.post = post;
    this.engines = engines;
  }

  private static Member require(Roster roster, String id) throws VfsException {
    return roster.member(id).orElseThrow(() -> VfsException.notFound("The node " + id));
  }

  static Roster change(Roster roster, String id, UnaryOperator<Member> change) throws VfsException {
    return roster.with(change.apply(require(roster, id)));
  }

  /** Starts or stops handing a node's copies and vote to the others. */
  public void setDraining(String id, boolean draining) throws VfsException {
    post.registry()
        .update(
            roster -> requireStore(change(roster, id, node -> node.withDraining(draining)), id));
  }

  private Roster requireStore(Roster after, String leaving) throws VfsException {
    if (after.stores().stream().noneMatch(engines.neighbours::isUp)) {
      throw new VfsException(
          Reason.EXISTS,
          "No other node that stores copies is up to take over from " + leaving + ".");
    }
    return after;
  }

  /**
   * Removes a node and locks it out.
   *
   * @param force even if it may have the only copy of something
   */
  public void remove(String id, boolean force) throws VfsException {
    Member node = require(post.members().roster(), id);
    if (post.members().isSelf(node)) {
      throw new VfsException(Reason.EXISTS, "A node cannot remove itself; ask another node.");
    }
    Replication.Health health = engines.replication.health();
    boolean up = health.live().contains(node);
    long atRisk =
        node.edge() ? 0 : up ? health.onlyOn().getOrDefault(node, 0L) : health.unavailable();
    if (atRisk > 0 && !force) {
      throw new VfsException(
          Reason.EXISTS,
          "%d contents have no live copy on any other node; %s, or force its removal."
              .formatted(atRisk, up ? "drain " + id + " first" : "bring " + id + " back"));
    }
    if (!hasQuorumWithout(node)) {
      setDraining(id, true);
      if (!Threads.isTrueWithin(() -> hasQuorumWithout(node), HANDOVER_LIMIT)) {
        throw new VfsException(
            Reason.EXISTS,
            "The other voters are no quorum without " + id + "; it is draining, so try again.");
      }
    }
    post.registry().update(roster -> requireStore(roster.without(m -> m.id().equals(id)), id));
  }

  /** A removed node is cut off at once, so the others must be able to vote it out by themselves. */
  private boolean hasQuorumWithout(Member node) {
    Standing standing = engines.log.standing();
    long others =
        post.members().roster().members().stream()
            .filter(member -> standing.voters().contains(member.id()))
            .filter(member -> !member.id().equals(node.id()) && engines.neighbours.isUp(member))
            .count();
    return standing.formerVoters().isEmpty() && 2 * others > standing.voters().size();
  }
}
