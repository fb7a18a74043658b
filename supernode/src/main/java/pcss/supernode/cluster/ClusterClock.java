package pcss.supernode.cluster;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * This machine's clock, or the median of the voters' when it is far from that. No order depends on
 * time, but the age of history does, and one machine's wrong date must not expire it.
 */
public final class ClusterClock extends Clock {
  static final Duration TOLERANCE = Duration.ofSeconds(5);

  private volatile Duration correction = Duration.ZERO;

  /** Takes how far each voter's clock is ahead of this machine's. */
  void follow(List<Duration> ahead) {
    if (!ahead.isEmpty()) {
      List<Duration> sorted = ahead.stream().sorted().toList();
      // Of two that differ, the earlier is the safer: it expires nothing too soon.
      Duration median = sorted.get((sorted.size() - 1) / 2);
      correction = median.abs().compareTo(TOLERANCE) > 0 ? median : Duration.ZERO;
    }
  }

  Duration correction() {
    return correction;
  }

  @Override
  public Instant instant() {
    return Instant.now().plus(correction);
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return Clock.offset(Clock.system(zone), correction);
  }
}
