package pcss.vfs;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * How much history each drive keeps. The oldest goes first.
 *
 * @param maxAge for versions and trash
 * @param maxBytes for a drive's versions, and again for its trash; when empty, the drive's quota or
 *     a quarter of the disk, whichever is smaller
 * @param maxVersions for each file
 */
public record Retention(Duration maxAge, OptionalLong maxBytes, int maxVersions) {
  public static final Retention DEFAULT =
      new Retention(Duration.ofDays(30), OptionalLong.empty(), 100);
}
