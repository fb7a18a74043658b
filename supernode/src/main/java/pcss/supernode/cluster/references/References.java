package pcss.supernode.cluster.references;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongPredicate;

/**
 * For each content, by its id, the members that hold all of it. This is derived state: it may be
 * incomplete or stale at any time, and nothing is deleted on its word. Thread-safe.
 */
public interface References extends Closeable {
  /** The holders' ids, with a short time limit; none while the table is starting. */
  CompletableFuture<Set<String>> holders(long content);

  /** The member that answers {@link #holders} for a content, if that is known. */
  Optional<String> owner(long content);

  /** Says that this node holds these contents, or no longer does. Blocks until it is done. */
  void announce(List<Long> contents, boolean held) throws IOException;

  /**
   * Changes whenever announcements may have been lost, so that each node must make them again. It
   * is 0 until the table has started.
   */
  long epoch();

  /** Drops, from this node's part of the table, deleted contents and former members. */
  void prune(LongPredicate deleted) throws IOException;

  /** How many members' tables this node's is joined with, its own included. */
  int size();
}
