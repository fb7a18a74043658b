package pcss.supernode.accounts;

import java.time.Duration;

/** A password was not checked, because too many were tried just before it. */
public final class ThrottledException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long seconds;

  ThrottledException(String cause, long seconds) {
    super(cause + "; try again in " + seconds + " s.", null, false, false);
    this.seconds = seconds;
  }

  public Duration retryAfter() {
    return Duration.ofSeconds(seconds);
  }
}
