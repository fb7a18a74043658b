package pcss.streaming.tracker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates the links that viewers at one address share. Not thread-safe.
 *
 * <p>Such a link carries at least what its viewers receive together, and at least what any one of
 * them measures. That bound is only known to be tight while somebody gets less than was granted. So
 * it becomes a limit then, and lapses after a while, which probes whether the link has recovered.
 */
final class SharedLinks {
  static final Duration MEMORY = Duration.ofSeconds(20);

  /** Left free, so that buffers can fill. */
  private static final double MARGIN = 0.1;

  /** A viewer with the cost of its base layer. */
  record Member(Report report, long baseCost) {}

  private record Limit(long bits, long since) {}

  private final Map<Site, Limit> limits = new HashMap<>();

  /** One of a site's viewers is short of bandwidth. Returns whether the site's limit changed. */
  boolean congested(Site site, List<Member> members, long now) {
    if (members.size() < 2) {
      return false;
    }
    long together = members.stream().mapToLong(member -> member.report.received()).sum();
    long fastest = members.stream().mapToLong(member -> member.report.bandwidth()).max().orElse(0);
    long bits = (long) ((1 - MARGIN) * Math.max(together, fastest));
    Limit old = limits.get(site);
    boolean changed = old == null || Math.abs(bits - old.bits) > MARGIN * old.bits;
    limits.put(site, new Limit(old == null || changed ? bits : old.bits, now));
    return changed;
  }

  /** Returns whether any limit has lapsed. */
  boolean expire(long now) {
    return limits.values().removeIf(limit -> now - limit.since > MEMORY.toNanos());
  }

  /** An estimate never denies anybody the base layer. */
  Map<Site, Long> limits(List<Member> everybody) {
    Map<Site, Long> bases = new HashMap<>();
    for (Member member : everybody) {
      if (limits.containsKey(member.report.site())) {
        bases.merge(member.report.site(), member.baseCost, Long::sum);
      }
    }
    bases.replaceAll((site, base) -> Math.max(base, requireNonNull(limits.get(site)).bits));
    return bases;
  }
}
