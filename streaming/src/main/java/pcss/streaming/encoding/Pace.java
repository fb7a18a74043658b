package pcss.streaming.encoding;

import java.time.Duration;

/**
 * Trades quality for time when live pictures take longer to encode than to arrive. It keeps the
 * debt of time that encoding has run up, and pays it off in two steps.
 */
final class Pace {
  /** The part of real time that encoding may take; the rest is for decoding and catching up. */
  private static final double SHARE = 0.75;

  private static final int TOP_SPEED = 9;
  private static final double HURRY_SECONDS = 0.2;
  private static final double SKIP_SECONDS = 0.6;

  /** So that one long pause is soon forgotten. */
  private static final double MAX_DEBT_SECONDS = 3;

  private final double allowance;
  private double debt;

  Pace(int framesPerSecond) {
    allowance = SHARE / framesPerSecond;
  }

  /** Notes how long a picture took. */
  void took(Duration time) {
    debt = Math.min(MAX_DEBT_SECONDS, Math.max(0, debt + time.toNanos() / 1e9 - allowance));
  }

  int speed() {
    return debt > HURRY_SECONDS ? TOP_SPEED : Vp9Encoder.NORMAL_SPEED;
  }

  /** Whether to repeat the last picture in this slot, which costs less than a new one. */
  boolean repeats(long slot) {
    return slot % (1 + (int) (debt / SKIP_SECONDS)) != 0;
  }
}
