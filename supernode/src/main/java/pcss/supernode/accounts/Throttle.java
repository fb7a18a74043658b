package pcss.supernode.accounts;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Slows password guessing. Failures count against the address that they came from and never against
 * the user alone, so a stranger elsewhere cannot lock anyone out.
 *
 * <p>Past its free failures, a source waits one second, and twice as long after each further
 * failure, up to a minute. An attempt that is turned away does not lengthen the wait, and one
 * failure is forgiven for each two quiet minutes.
 */
final class Throttle {
  static final int FREE_PER_NAME = 10;
  static final int FREE_PER_ADDRESS = 100;
  private static final long LONGEST_WAIT_MILLIS = 60_000;
  private static final long FORGIVE_MILLIS = 120_000;
  private static final int MAX_DOUBLINGS = 6;

  /** A network, and the name that it tried or null for all names. */
  private record Source(ByteBuffer network, @Nullable String name) {
    int free() {
      return name == null ? FREE_PER_ADDRESS : FREE_PER_NAME;
    }
  }

  private record Failures(int count, long lastMillis) {}

  private final InstantSource clock;
  private final Cache<Source, Failures> failures =
      Caffeine.newBuilder().maximumSize(20_000).executor(Runnable::run).build();

  Throttle(InstantSource clock) {
    this.clock = clock;
  }

  void check(String name, InetAddress from) {
    for (Source source : sources(name, from)) {
      Failures known = failures.getIfPresent(source);
      if (known != null && known.count() >= source.free()) {
        long wait = Math.min(1000L << (known.count() - source.free()), LONGEST_WAIT_MILLIS);
        // A clock that was set back must not prolong the wait.
        long left = wait - Math.abs(clock.millis() - known.lastMillis());
        if (left > 0) {
          throw new ThrottledException(
              "Too many failed logins came from this address", (left + 999) / 1000);
        }
      }
    }
  }

  /** Counts an attempt as failed before it is checked, so parallel guesses gain nothing. */
  void charge(String name, InetAddress from) {
    long now = clock.millis();
    for (Source source : sources(name, from)) {
      failures
          .asMap()
          .merge(
              source,
              new Failures(1, now),
              (known, first) -> {
                long forgiven = Math.abs(now - known.lastMillis()) / FORGIVE_MILLIS;
                int count = (int) Math.max(0, known.count() - forgiven) + 1;
                return new Failures(Math.min(count, source.free() + MAX_DOUBLINGS), now);
              });
    }
  }

  /** Takes back the charge for an attempt that succeeded, and ends the wait that it began. */
  void refund(String name, InetAddress from) {
    for (Source source : sources(name, from)) {
      failures
          .asMap()
          .computeIfPresent(
              source,
              (key, known) ->
                  new Failures(
                      Math.max(0, known.count() - 1), known.lastMillis() - LONGEST_WAIT_MILLIS));
    }
  }

  private static List<Source> sources(String name, InetAddress from) {
    byte[] address = from.getAddress();
    // One IPv6 customer holds a whole /64.
    ByteBuffer network = ByteBuffer.wrap(address, 0, Math.min(address.length, 8));
    return List.of(new Source(network, name), new Source(network, null));
  }
}
