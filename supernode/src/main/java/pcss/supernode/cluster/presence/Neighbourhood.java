package pcss.supernode.cluster.presence;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.link.Time;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;

/**
 * What this node knows of the others: who is up, from {@link Presence}; and from a ping each
 * second, their distance, free room and clocks. A ping's answer also brings a newer roster, since a
 * node that was away must learn whom to trust before the journal can reach it.
 */
public final class Neighbourhood implements Closeable {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration LIMIT = Duration.ofSeconds(4);
  private static final Duration UNMEASURED = Duration.ofSeconds(1);

  private static final long ROOM = 16 << 20;

  /** The round trip is the least of this many, as load only ever adds to it. */
  private static final int SAMPLES = 8;

  /** What a node says of itself. {@code millis} is its own clock, uncorrected. */
  public record Pong(long millis, long freeBytes, @Nullable Roster roster) {}

  /** A member's clock read {@code millis} at our {@code nanos}, whatever our own clock does. */
  private record Vitals(List<Long> trips, long freeBytes, long millis, long nanos) {
    Duration clockAhead() {
      return Duration.ofMillis(millis - System.currentTimeMillis())
          .plusNanos(System.nanoTime() - nanos);
    }
  }

  private final Members members;
  private final Presence presence;
  private final Links links;
  private final LongSupplier freeBytes;
  private final Time time;
  private final Map<String, Vitals> vitals = new ConcurrentHashMap<>();
  private final Map<String, Long> lastUp = new ConcurrentHashMap<>();
  private final Closeable pinging;

  public Neighbourhood(
      Members members, Presence presence, Links links, Switchboard board, LongSupplier freeBytes) {
    this(members, presence, links, board, freeBytes, Time.SYSTEM);
  }

  /** {@code time} measures how long members are down. */
  public Neighbourhood(
      Members members,
      Presence presence,
      Links links,
      Switchboard board,
      LongSupplier freeBytes,
      Time time) {
    this.time = time;
    this.members = members;
    this.presence = presence;
    this.links = links;
    this.freeBytes = freeBytes;
    board.answer(Call.PING, (caller, body) -> pong(Numbers.read(body)[0]));
    this.pinging = Threads.repeat("pcss-ping", PERIOD, this::pingAll);
  }

  private byte[] pong(long callersVersion) {
    Roster roster = members.roster();
    return Documents.write(
        new Pong(
            System.currentTimeMillis(),
            freeBytes.getAsLong(),
            roster.version() > callersVersion ? roster : null));
  }

  private void pingAll() {
    byte[] version = Numbers.write(members.roster().version());
    for (Member member : members.others()) {
      long sentAt = System.nanoTime();
      lastUp.compute(member.id(), (id, last) -> last == null || isUp(member) ? time.nanos() : last);
      var unused =
          links
              .send(member, Call.PING, version, LIMIT)
              .thenAccept(reply -> heard(member, System.nanoTime() - sentAt, reply));
    }
  }

  private void heard(Member member, long trip, byte[] reply) {
    long halfway = System.nanoTime() - trip / 2;
    Pong pong = Documents.readUnchecked(reply, Pong.class);
    Vitals old = vitals.get(member.id());
    List<Long> trips =
        Stream.concat(Stream.of(trip), old == null ? Stream.empty() : old.trips.stream())
            .limit(SAMPLES)
            .toList();
    vitals.put(member.id(), new Vitals(trips, pong.freeBytes, pong.millis, halfway));
    if (pong.roster != null) {
      members.learn(pong.roster);
    }
  }

  public boolean isUp(Member member) {
    return members.isSelf(member) || presence.up().contains(member.id());
  }

  /** Counted from this node's own start at the earliest. */
  public Duration downFor(Member member) {
    Long last = lastUp.get(member.id());
    return last == null || isUp(member) ? Duration.ZERO : Duration.ofNanos(time.nanos() - last);
  }

  public Duration roundTrip(Member member) {
    Vitals known = vitals.get(member.id());
    return members.isSelf(member)
        ? Duration.ZERO
        : known == null ? UNMEASURED : Duration.ofNanos(Collections.min(known.trips));
  }

  /** The other members that pass a test: those that are up first, and of those the nearest. */
  public List<Member> nearest(Predicate<Member> test) {
    record Ranked(Member member, boolean down, Duration trip) {}
    return members.others().stream()
        .filter(test)
        .map(member -> new Ranked(member, !isUp(member), roundTrip(member)))
        .sorted(Comparator.comparing(Ranked::down).thenComparing(Ranked::trip))
        .map(Ranked::member)
        .toList();
  }

  /** The room that a member has for new content, as last heard. */
  public OptionalLong freeBytes(Member member) {
    Vitals known = vitals.get(member.id());
    return members.isSelf(member)
        ? OptionalLong.of(freeBytes.getAsLong())
        : known == null ? OptionalLong.empty() : OptionalLong.of(known.freeBytes);
  }

  /** Whether a member can take new copies, as far as is known. */
  public boolean hasRoom(Member member) {
    return freeBytes(member).orElse(ROOM) >= ROOM;
  }

  /** How far a member's clock is ahead of this machine's, as last heard. */
  public Optional<Duration> clockAhead(Member member) {
    return members.isSelf(member)
        ? Optional.of(Duration.ZERO)
        : Optional.ofNullable(vitals.get(member.id())).map(Vitals::clockAhead);
  }

  @Override
  public void close() throws IOException {
    pinging.close();
  }
}
