package pcss.supernode.cluster.copies;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import pcss.supernode.cluster.roster.Member;

/** Chooses nodes for a content. Every node that knows the same facts makes the same choice. */
final class Placement {
  static final int COPIES = 3;

  private Placement() {}

  /**
   * The nodes to add to {@code holders}, so that there are {@code wanted} copies in as many zones
   * as the candidates allow.
   *
   * @param seed spreads different contents evenly over the candidates
   */
  static List<Member> additions(
      long seed, List<Member> holders, List<Member> candidates, int wanted) {
    List<Member> ranked =
        candidates.stream()
            .filter(candidate -> !holders.contains(candidate))
            .sorted(Comparator.comparingLong(candidate -> rank(seed, candidate)))
            .toList();
    Set<String> zones =
        holders.stream().map(Member::zone).collect(Collectors.toCollection(HashSet::new));
    List<Member> added = new ArrayList<>();
    for (Member candidate : ranked) {
      if (zones.size() < wanted && zones.add(candidate.zone())) {
        added.add(candidate);
      }
    }
    for (Member candidate : ranked) {
      if (holders.size() + added.size() < wanted && !added.contains(candidate)) {
        added.add(candidate);
      }
    }
    return added;
  }

  /** Rendezvous hashing, with SplitMix64 as the hash. */
  private static long rank(long seed, Member member) {
    long mixed = mix(seed) + member.id().hashCode();
    return mix(mixed);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
