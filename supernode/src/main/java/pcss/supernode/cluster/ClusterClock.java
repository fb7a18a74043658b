package pcss.supernode.cluster;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * This machine's clock, or the median of the voters' when it is far from that. No order depends on
 * time, but the age of history does, and one machine's wrong date must not expire it.
 */
public final class ClusterClock extends Clock {
  static final Duration TOLERANCE = Duration.ofSeconds(5);

  /** The voters' time at a moment of the monotonic clock, which no step of the date moves. */
  private record Agreed(Instant time, long nanos) {}

  private volatile @Nullable Agreed agreed;

  /** Takes how far each voter's clock is ahead of this machine's. */
  void follow(List<Duration> ahead) {
    if (!ahead.isEmpty()) {
      // Of two that differ, the earlier is the safer: it expires nothing too soon.
      Duration median = ahead.stream().sorted().toList().get((ahead.size() - 1) / 2);
      agreed = new Agreed(Instant.now().plus(median), System.nanoTime());
    }
  }

  Duration correction() {
    Agreed last = agreed;
    if (last == null) {
      return Duration.ZERO;
    }
    Duration off =
        Duration.between(Instant.now(), last.time.plusNanos(System.nanoTime() - last.nanos));
    return off.abs().compareTo(TOLERANCE) > 0 ? off : Duration.ZERO;
  }

  @Override
  public Instant instant() {
    return Instant.now().plus(correction());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return Clock.offset(Clock.system(zone), correction());
  }
}
