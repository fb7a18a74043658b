package pcss.streaming.encoding;

import java.time.Duration;

/** Bounds the time that a video covers, which a tiny file can claim any amount of. */
final class Limits {
  private static final Duration MAX_LENGTH = Duration.ofHours(24);

  /** The sound of this long waits in memory. */
  private static final Duration MAX_GAP = Duration.ofHours(2);

  private Limits() {}

  static void checkLength(double seconds) throws EncodingException {
    if (seconds > MAX_LENGTH.toSeconds()) {
      throw new EncodingException("The video is longer than " + MAX_LENGTH.toHours() + " hours.");
    }
  }

  static void checkGap(double seconds) throws EncodingException {
    if (seconds > MAX_GAP.toSeconds()) {
      throw new EncodingException(
          "The video has no new picture for more than " + MAX_GAP.toHours() + " hours.");
    }
  }
}
