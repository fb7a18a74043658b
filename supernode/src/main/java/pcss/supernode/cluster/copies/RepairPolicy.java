package pcss.supernode.cluster.copies;

import java.time.Duration;

/**
 * When and how fast copies are made again.
 *
 * @param after how long a node may be down before it is repaired around
 * @param bytesPerSecond the most that one node pulls
 */
public record RepairPolicy(Duration after, long bytesPerSecond) {
  public static final RepairPolicy DEFAULT = new RepairPolicy(Duration.ofSeconds(60), 32L << 20);
}
