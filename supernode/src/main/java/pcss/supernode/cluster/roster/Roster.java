package pcss.supernode.cluster.roster;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The members, oldest first, and the invites that are open.
 *
 * @param version counts the changes, so that of two rosters the newer is known
 */
public record Roster(long version, List<Member> members, List<Guest> guests) {
  /**
   * An open invite.
   *
   * @param key the fingerprint of the key that the invite holds
   * @param expires milliseconds since 1970
   */
  public record Guest(String key, long expires) {}

  public Optional<Member> member(String id) {
    return members.stream().filter(member -> member.id().equals(id)).findFirst();
  }

  /** The members whose copies count. */
  public List<Member> stores() {
    return members.stream().filter(Member::stores).toList();
  }

  /** Adds a member, or replaces the one with its id. */
  public Roster with(Member member) {
    List<Member> all = new ArrayList<>(members);
    all.replaceAll(old -> old.id().equals(member.id()) ? member : old);
    if (!all.contains(member)) {
      all.add(member);
    }
    return new Roster(version, List.copyOf(all), guests);
  }

  public Roster without(Predicate<Member> gone) {
    return new Roster(version, members.stream().filter(gone.negate()).toList(), guests);
  }

  public Roster withGuests(List<Guest> open) {
    return new Roster(version, members, List.copyOf(open));
  }

  public Roster next() {
    return new Roster(version + 1, members, guests);
  }
}
