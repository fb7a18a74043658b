package pcss.vfs.chunks;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import pcss.vfs.VfsException;

/** Keeps chunks from being collected while an upload, a download or an open file needs them. */
public final class Lease implements AutoCloseable {
  private final Leases leases;

  @GuardedBy("this")
  private final List<Iterable<ChunkId>> lists = new ArrayList<>();

  @GuardedBy("this")
  private final List<ChunkId> added = new ArrayList<>();

  Lease(Leases leases) {
    this.leases = leases;
  }

  void add(ChunkId id) {
    synchronized (this) {
      added.add(id);
    }
    leases.touch(id);
  }

  /**
   * Holds a list that never changes. Its chunks must be held by another lease during this call, or
   * must have been read from the namespace inside the same {@link Leases#whileSteady}.
   */
  public void hold(Iterable<ChunkId> chunks) throws VfsException {
    leases.whileSteady(
        () -> {
          synchronized (this) {
            return lists.add(chunks);
          }
        });
  }

  /** Lets go of all but {@code chunks}, which this lease already holds. */
  public synchronized void narrowTo(Iterable<ChunkId> chunks) {
    lists.clear();
    added.clear();
    lists.add(chunks);
  }

  synchronized List<Iterable<ChunkId>> held() {
    List<Iterable<ChunkId>> all = new ArrayList<>(lists);
    all.add(List.copyOf(added));
    return all;
  }

  @Override
  public void close() {
    leases.end(this);
  }
}
