package pcss.caching.maygh;

/**
 * How much a peer may be asked to upload in one period.
 *
 * @param ratio at most this many times what it has downloaded
 * @param maxBytes and never more than this
 */
public record Allowance(double ratio, long maxBytes) {
  public Allowance {
    if (!Double.isFinite(ratio) || ratio < 0) {
      throw new IllegalArgumentException("The upload ratio must be 0 or more, not " + ratio + ".");
    }
    if (maxBytes < 0) {
      throw new IllegalArgumentException("The upload cap must be 0 or more, not " + maxBytes + ".");
    }
  }

  /** The bytes that a peer with these totals may still upload. A negative total counts as 0. */
  long remaining(long downloaded, long uploaded) {
    long limit = Math.min((long) (ratio * Math.max(0, downloaded)), maxBytes);
    return Math.max(0, limit - Math.max(0, uploaded));
  }
}
