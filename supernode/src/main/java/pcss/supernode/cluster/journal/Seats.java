package pcss.supernode.cluster.journal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Roster;

/** Decides who votes. */
final class Seats {
  private Seats() {}

  /** 1, 3 or 5. With two nodes, two voters would stop at the loss of either. */
  static int target(Roster roster) {
    return odd(Math.min(5, roster.stores().size()));
  }

  private static int odd(int count) {
    return Math.max(1, count % 2 == 0 ? count - 1 : count);
  }

  /**
   * The voters that there should be, the most wanted first.
   *
   * @param voters those of today that are still members
   * @param spares the listeners that store copies, are up, and are up to date
   * @param away whether a voter has been down for long enough to lose its seat
   */
  static List<Member> plan(
      int target, String leader, List<Member> voters, List<Member> spares, Predicate<Member> away) {
    List<Member> order = new ArrayList<>();
    voters.stream()
        .filter(voter -> voter.stores() && !away.test(voter))
        .sorted(Comparator.comparing(voter -> !voter.id().equals(leader)))
        .forEach(order::add);
    List<Member> left = new ArrayList<>(spares);
    while (!left.isEmpty()) {
      Member best = Collections.min(left, Comparator.comparingLong(m -> inZone(order, m.zone())));
      left.remove(best);
      order.add(best);
    }
    // A draining voter that is up is worth more than one that is down.
    voters.stream()
        .filter(voter -> !order.contains(voter))
        .sorted(Comparator.comparing(away::test))
        .forEachOrdered(order::add);
    // An even number stays while a seat awaits its next holder: shrinking would lose a copy.
    int size = Math.max(odd(Math.min(target, order.size())), Math.min(target, voters.size()));
    return List.copyOf(order.subList(0, size));
  }

  private static long inZone(List<Member> members, String zone) {
    return members.stream().filter(member -> member.zone().equals(zone)).count();
  }
}
