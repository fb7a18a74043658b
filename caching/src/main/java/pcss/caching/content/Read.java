package pcss.caching.content;

/** What a read may do to a cache. */
public enum Read {
  /** Counts as a request, and fills the cache. */
  KEEP,
  /** For an edge of a lower level, which keeps the chunk itself. Keeps nothing new. */
  PASS,
  /** For an edge of the same level. Fails on a miss. */
  SIBLING,
  /** For background work. Neither counts nor fills, and skips the edges. */
  QUIET
}
