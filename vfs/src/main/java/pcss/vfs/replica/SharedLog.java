package pcss.vfs.replica;

import java.util.concurrent.CompletableFuture;
import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;

/** The log that puts the commands of all nodes in one order. */
public interface SharedLog {
  /**
   * Sends an entry, as often as it takes, until {@code applied} completes: this node has then
   * applied it, and it is durable.
   *
   * @throws VfsException {@code UNAVAILABLE}, after which the entry may still be applied
   */
  void append(byte[] entry, CompletableFuture<?> applied) throws VfsException;

  CatchUp startCatchUp();

  /** Whether this node does the chores that only one should, such as expiring history. */
  boolean leads();
}
