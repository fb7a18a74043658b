package pcss.vfs.disk;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;

/** Closes things in the reverse of the order in which they were opened, all of them. */
public final class Closer implements Closeable {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  public synchronized <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  /** Hands everything to a new owner, once all the steps of opening have succeeded. */
  public synchronized Closer release() {
    Closer owner = new Closer();
    owner.open.addAll(open);
    open.clear();
    return owner;
  }

  @Override
  public synchronized void close() throws VfsException {
    VfsException first = null;
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        if (first == null) {
          first = Failures.of(e instanceof IOException io ? io : new IOException(e));
        } else {
          first.addSuppressed(e);
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
