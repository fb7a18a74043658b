package pcss.supernode.sftp;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.net.ExtendedSocketOptions;
import org.apache.sshd.common.io.AbstractIoWriteFuture;
import org.apache.sshd.common.io.IoHandler;
import org.apache.sshd.common.io.IoService;
import org.apache.sshd.common.io.IoSession;
import org.apache.sshd.common.io.IoWriteFuture;
import org.apache.sshd.common.util.Readable;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.common.util.closeable.AbstractCloseable;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection: a thread that reads it, and writes that block whoever makes them. No thread
 * that serves other connections may therefore write to it.
 */
final class Wire extends AbstractCloseable implements IoSession {
  private static final int SMALL_BUFFER = 8 << 10;
  private static final int LARGE_BUFFER = 128 << 10;
  private static final int KEEPALIVE_SECONDS = 60;

  private final long id;
  private final SocketChannel socket;
  private final IoService listener;
  private final SocketAddress local;
  private final SocketAddress remote;
  private final Map<Object, Object> attributes = new ConcurrentHashMap<>();
  private final Object writing = new Object();

  @GuardedBy("writing")
  private ByteBuffer held = ByteBuffer.allocate(0);

  private volatile @Nullable Thread holder;

  Wire(long id, SocketChannel socket, IoService listener) {
    this.id = id;
    this.socket = socket;
    this.listener = listener;
    this.local = socket.socket().getLocalSocketAddress();
    this.remote = socket.socket().getRemoteSocketAddress();
  }

  void start(IoHandler handler) {
    Thread thread = new Thread(() -> read(handler), "pcss-ssh");
    thread.setDaemon(true);
    thread.start();
  }

  private void read(IoHandler handler) {
    try {
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
      // A mounted drive is idle for days, so only TCP can tell that its client has vanished.
      socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEPALIVE_SECONDS);
      }
      handler.sessionCreated(this);
      ByteBuffer in = ByteBuffer.allocate(SMALL_BUFFER);
      while (socket.read(in.clear()) >= 0) {
        boolean filled = !in.hasRemaining();
        handler.messageReceived(this, Readable.readable(in.flip()));
        if (filled && in.capacity() < LARGE_BUFFER) {
          in = ByteBuffer.allocate(LARGE_BUFFER);
        }
      }
    } catch (Exception e) {
      quietly(() -> handler.exceptionCaught(this, e));
    } finally {
      close(true);
      quietly(() -> handler.sessionClosed(this));
    }
  }

  private void quietly(AutoCloseable step) {
    try {
      step.close();
    } catch (Exception e) {
      log.debug("A connection did not end cleanly.", e);
    }
  }

  /**
   * Says whether this thread's next write will be followed at once by another, so that both can
   * leave in one system call and wake the client once.
   */
  void moreFollows(boolean follows) {
    holder = follows ? Thread.currentThread() : null;
  }

  @Override
  public IoWriteFuture writeBuffer(Buffer buffer) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(buffer.array(), buffer.rpos(), buffer.available());
    // Only once, because a key exchange that starts after this write must not be held.
    boolean hold = Thread.currentThread().equals(holder);
    if (hold) {
      holder = null;
    }
    synchronized (writing) {
      if (hold && held.capacity() == 0) {
        held = ByteBuffer.allocate(LARGE_BUFFER + SMALL_BUFFER);
      }
      if (bytes.remaining() > held.remaining()) {
        flush();
      }
      if (bytes.remaining() <= held.remaining()) {
        held.put(bytes);
      }
      if (!hold) {
        flush();
      }
      writeAll(bytes);
    }
    return AbstractIoWriteFuture.fulfilled(remote, true);
  }

  @GuardedBy("writing")
  private void flush() throws IOException {
    try {
      writeAll(held.flip());
    } finally {
      held.clear();
    }
  }

  private void writeAll(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      socket.write(bytes);
    }
  }

  /** Closing the socket ends any read or write; the reading thread then tells MINA. */
  @Override
  protected void doCloseImmediately() {
    quietly(socket);
    super.doCloseImmediately();
  }

  @Override
  public void shutdownOutputStream() throws IOException {
    socket.shutdownOutput();
  }

  @Override
  public long getId() {
    return id;
  }

  @Override
  public IoService getService() {
    return listener;
  }

  @Override
  public SocketAddress getRemoteAddress() {
    return remote;
  }

  @Override
  public SocketAddress getLocalAddress() {
    return local;
  }

  @Override
  public SocketAddress getAcceptanceAddress() {
    return local;
  }

  @Override
  public @Nullable Object getAttribute(Object key) {
    return attributes.get(key);
  }

  @Override
  public @Nullable Object setAttribute(Object key, Object value) {
    return attributes.put(key, value);
  }

  @Override
  public @Nullable Object setAttributeIfAbsent(Object key, Object value) {
    return attributes.putIfAbsent(key, value);
  }

  @Override
  public @Nullable Object removeAttribute(Object key) {
    return attributes.remove(key);
  }

  @Override
  public void suspendRead() {
    throw new UnsupportedOperationException("Only forwarding suspends reads");
  }

  @Override
  public void resumeRead() {
    throw new UnsupportedOperationException("Only forwarding suspends reads");
  }
}
