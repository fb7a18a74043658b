package pcss.streaming.encoding;

import java.time.Duration;

/**
 * Trades quality for time when live pictures take longer to encode than to arrive. It keeps the
 * debt of time that encoding has run up, and pays it off with coarser pictures, then with fewer.
 */
final class Pace {
  /** The part of real time that encoding may take; the rest is for decoding and catching up. */
  private static final double SHARE = 0.85;

  /** The debt at which pictures are at their coarsest, and each further step repeats one more. */
  private static final double STEP_SECONDS = 0.5;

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

  /** The finest that there is time for; coarser pictures are quicker to encode. */
  int quantizer() {
    int range = Vp9Encoder.MAX_QUANTIZER - Vp9Encoder.MIN_QUANTIZER;
    return Vp9Encoder.MIN_QUANTIZER + (int) (range * Math.min(1, debt / STEP_SECONDS));
  }

  /** Whether to repeat the last picture in this slot, which costs less than a new one. */
  boolean repeats(long slot) {
    return slot % (1 + (int) (debt / STEP_SECONDS)) != 0;
  }
}
