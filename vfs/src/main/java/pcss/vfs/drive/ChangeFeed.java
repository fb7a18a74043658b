package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import pcss.vfs.Change;
import pcss.vfs.VfsException;
import pcss.vfs.journal.Namespace;

/** The durable changes of all drives, in order, for derived state to follow. */
public final class ChangeFeed {
  private final Namespace namespace;

  ChangeFeed(Namespace namespace) {
    this.namespace = namespace;
  }

  /** The position of the last change; 0 before the first. */
  public long head() {
    return namespace.lastChange();
  }

  /**
   * The next changes. The result is empty, as opposed to an empty list, if the feed no longer
   * reaches back to {@code position} or has never reached it: the follower must then start afresh.
   */
  public Optional<List<Change>> after(long position, int limit) throws VfsException {
    long head = head();
    return namespace.read(
        tables ->
            position > head || position + 1 < tables.journal().firstChange()
                ? Optional.empty()
                : Optional.of(tables.journal().changes(position, head, limit)));
  }

  /** Waits for a change after {@code position}, and returns whether there is one. */
  @CanIgnoreReturnValue
  public boolean awaitAfter(long position, Duration limit) throws InterruptedException {
    return namespace.awaitChangeAfter(position, limit);
  }
}
