package pcss.supernode.cluster.journal;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;

/** On the leader, brings Ratis's voters and listeners in line with the roster, a step at a time. */
final class Steward {
  private final Raft raft;
  private final Members members;
  private final Neighbourhood neighbours;

  Steward(Raft raft, Members members, Neighbourhood neighbours) {
    this.raft = raft;
    this.members = members;
    this.neighbours = neighbours;
  }

  void step(Duration seatKept) throws IOException {
    Standing now = raft.standing();
    Roster roster = members.roster();
    List<Member> voters = known(roster, now.voters());
    if (now.committed() < 0 || !now.formerVoters().isEmpty() || voters.isEmpty()) {
      return;
    }
    List<Member> listeners = known(roster, now.listeners());
    Set<String> upToDate = raft.upToDate();
    Predicate<Member> ready = member -> neighbours.isUp(member) && upToDate.contains(member.id());
    List<Member> plan =
        new ArrayList<>(
            Seats.plan(
                Seats.target(roster),
                now.leader(),
                voters,
                listeners.stream().filter(Member::stores).filter(ready).toList(),
                voter -> neighbours.downFor(voter).compareTo(seatKept) > 0));
    if (plan.stream().noneMatch(members::isSelf)) {
      Optional<Member> heir = plan.stream().filter(voters::contains).filter(ready).findFirst();
      if (heir.isPresent()) {
        raft.handOver(heir.get().id());
        return;
      }
      plan.add(members.self());
    }
    List<Member> rest = new ArrayList<>(voters);
    rest.addAll(listeners);
    rest.removeAll(plan);
    boolean same =
        ids(plan).equals(Set.copyOf(now.voters())) && ids(rest).equals(Set.copyOf(now.listeners()));
    if (same) {
      // Ratis waits for a newcomer to catch up, so no other change may depend on one.
      List<Member> newcomers =
          neighbours.nearest(m -> neighbours.isUp(m) && !plan.contains(m) && !rest.contains(m));
      if (!newcomers.isEmpty()) {
        rest.add(newcomers.get(ThreadLocalRandom.current().nextInt(newcomers.size())));
        raft.configure(now, plan, rest);
      }
    } else if (2 * plan.stream().filter(neighbours::isUp).count() > plan.size()) {
      raft.configure(now, plan, rest);
    }
  }

  /** Spares the others an election, before this node stops. */
  void stepDown() {
    Standing now = raft.standing();
    List<Member> heirs =
        neighbours.nearest(m -> now.voters().contains(m.id()) && neighbours.isUp(m));
    try {
      if (now.committed() >= 0 && !heirs.isEmpty()) {
        raft.handOver(heirs.get(0).id());
      }
    } catch (IOException e) {
      // They hold the election.
    }
  }

  private static List<Member> known(Roster roster, List<String> ids) {
    return roster.members().stream().filter(member -> ids.contains(member.id())).toList();
  }

  private static Set<String> ids(List<Member> list) {
    return list.stream().map(Member::id).collect(Collectors.toSet());
  }
}
