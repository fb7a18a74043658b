package pcss.supernode.cluster.reading;

import java.time.Duration;
import java.util.Set;

/**
 * The holders of a content.
 *
 * @param askedAt this node's {@link System#nanoTime} when the table gave them
 */
record Reference(Set<String> holders, long askedAt) {
  Duration age() {
    return Duration.ofNanos(System.nanoTime() - askedAt);
  }
}
