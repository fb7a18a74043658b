package pcss.vfs.chunks;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;

/**
 * All that needs chunks apart from the namespace.
 *
 * <p>A collection starts at one instant, at which it notes the open leases and takes a snapshot of
 * the namespace. After that, a chunk can come into use only by way of one of those, or by being put
 * again, and puts are noted until the collection ends.
 */
public final class Leases {
  /** A short step that yields a value. */
  public interface Step<T> {
    T run() throws VfsException;
  }

  private final Set<Lease> open = ConcurrentHashMap.newKeySet();
  private final ReadWriteLock start = new ReentrantReadWriteLock();

  @GuardedBy("this")
  private @Nullable Set<ChunkId> touched;

  Leases() {}

  public Lease open() {
    Lease lease = new Lease(this);
    open.add(lease);
    return lease;
  }

  void end(Lease lease) {
    open.remove(lease);
  }

  /** Keeps a collection from starting between reading a chunk list and holding it. */
  @CanIgnoreReturnValue
  public <T> T whileSteady(Step<T> step) throws VfsException {
    start.readLock().lock();
    try {
      return step.run();
    } finally {
      start.readLock().unlock();
    }
  }

  /** Starts a collection: adds all that is held to {@code held}, then takes the snapshot. */
  <T> T startCollection(List<Iterable<ChunkId>> held, Step<T> snapshot) throws VfsException {
    start.writeLock().lock();
    try {
      notePuts();
      open.forEach(lease -> held.addAll(lease.held()));
      return snapshot.run();
    } finally {
      start.writeLock().unlock();
    }
  }

  /** Starts to note puts ahead of a collection. {@link #endCollection} must follow. */
  public synchronized void notePuts() {
    if (touched == null) {
      touched = new HashSet<>();
    }
  }

  public void forEachHeld(Consumer<ChunkId> chunk) {
    open.forEach(lease -> lease.held().forEach(chunks -> chunks.forEach(chunk)));
  }

  public synchronized void endCollection() {
    touched = null;
  }

  synchronized void touch(ChunkId id) {
    if (touched != null) {
      touched.add(id);
    }
  }

  /** Whether a chunk was put since the collection began. Holding this monitor holds off puts. */
  synchronized boolean wasTouched(ChunkId id) {
    return touched != null && touched.contains(id);
  }
}
