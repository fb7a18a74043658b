package pcss.supernode.cluster.reading;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;

/**
 * This node's two neighbours, and distances relative to theirs. The live members of a zone form a
 * ring in the order of their ids. Where that gives fewer than two neighbours, the nearest members
 * of other zones fill in.
 */
final class Ring {
  private final Members members;
  private final Neighbourhood neighbourhood;
  private volatile long unitMillis = 1;

  Ring(Members members, Neighbourhood neighbourhood) {
    this.members = members;
    this.neighbourhood = neighbourhood;
  }

  /** Chooses the neighbours anew, and gives their distances by id. The nearer has 1. */
  Map<String, Double> neighbours() {
    Member self = members.self();
    List<Member> live = neighbourhood.nearest(neighbourhood::isUp);
    // Clockwise from this node.
    List<Member> zone =
        live.stream()
            .filter(member -> member.zone().equals(self.zone()))
            .sorted(
                Comparator.comparing((Member member) -> member.id().compareTo(self.id()) < 0)
                    .thenComparing(Member::id))
            .toList();
    List<Member> chosen =
        Stream.concat(
                zone.isEmpty() ? Stream.empty() : Stream.of(zone.get(0), zone.get(zone.size() - 1)),
                live.stream().sorted(Comparator.comparing(this::millis).thenComparing(Member::id)))
            .distinct()
            .limit(2)
            .toList();
    unitMillis = chosen.stream().mapToLong(this::millis).min().orElse(1);
    return chosen.stream().collect(Collectors.toMap(Member::id, this::distance));
  }

  /** The distance of a key's owner. One that is unknown counts as the farthest member. */
  double distance(Optional<String> owner) {
    return owner
        .flatMap(members.roster()::member)
        .map(this::distance)
        .orElseGet(() -> members.others().stream().mapToDouble(this::distance).max().orElse(1));
  }

  private double distance(Member member) {
    return members.isSelf(member) ? 0 : (double) millis(member) / unitMillis;
  }

  /** The round trip, rounded down to a power of two, so that jitter seldom changes the ring. */
  private long millis(Member member) {
    return Long.highestOneBit(Math.max(1, neighbourhood.roundTrip(member).toMillis()));
  }
}
