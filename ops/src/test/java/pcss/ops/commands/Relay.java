package pcss.ops.commands;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** A second address of a node, on loopback, through which a test can watch and spoil traffic. */
public final class Relay implements AutoCloseable {
  /** Sees each block on its way, and may change it. */
  public interface Tap {
    void see(boolean toNode, byte[] block, int length) throws Exception;
  }

  public final AtomicLong bytes = new AtomicLong();
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile Tap tap = (toNode, block, length) -> {};

  public Relay(URI node) throws IOException {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket near = listener.accept();
              Socket far = new Socket(node.getHost(), node.getPort());
              sockets.addAll(List.of(near, far));
              threads.execute(() -> pump(near, far, true));
              threads.execute(() -> pump(far, near, false));
            }
          } catch (IOException | RejectedExecutionException closed) {
            close();
          }
        });
  }

  public String url() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  void tap(Tap next) {
    tap = next;
  }

  /** Acts once, on the first block after so many further bytes. */
  void after(long count, Tap action) {
    long mark = bytes.get() + count;
    AtomicBoolean done = new AtomicBoolean();
    tap(
        (toNode, block, length) -> {
          if (bytes.get() > mark && !done.getAndSet(true)) {
            action.see(toNode, block, length);
          }
        });
  }

  public void dieAfter(long count) {
    after(count, (toNode, block, length) -> close());
  }

  /** Keeps the connections, and passes nothing on. */
  void freeze() {
    tap((toNode, block, length) -> new CountDownLatch(1).await());
  }

  public boolean isDead() {
    return listener.isClosed();
  }

  private void pump(Socket from, Socket to, boolean toNode) {
    byte[] block = new byte[64 << 10];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length; (length = from.getInputStream().read(block)) >= 0; ) {
        tap.see(toNode, block, length);
        bytes.addAndGet(length);
        to.getOutputStream().write(block, 0, length);
      }
    } catch (Exception cut) {
      // Both ends are closed, which is all that a network would do.
    }
  }

  @Override
  public void close() {
    try {
      listener.close();
      for (Socket socket : sockets) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    threads.shutdownNow();
  }
}
