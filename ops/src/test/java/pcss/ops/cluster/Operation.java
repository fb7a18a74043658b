package pcss.ops.cluster;

/**
 * What one client saw of one request to a register. No two requests write the same value.
 *
 * @param expected the value that a compare-and-set asks for, or {@link #ANY}
 * @param value what was read, or was to be written
 * @param invoked before the request was sent
 * @param returned after the answer came, by the same clock
 */
record Operation(String client, Kind kind, long expected, long value, long invoked, long returned) {
  /** What a register holds at first. */
  static final long INITIAL = 0;

  static final long ANY = -1;

  enum Kind {
    READ,
    WRITTEN,
    /** A compare-and-set that found another value. */
    REFUSED,
    /** A write that may take effect at any time after it was invoked, or never. */
    UNKNOWN
  }

  boolean expects(long held) {
    return expected == ANY || expected == held;
  }
}
