package pcss.supernode.cluster.link;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.VfsException;

/**
 * One connection to another node. Calls go out in order and never block their caller. Once it has
 * failed, so do all its calls.
 */
public final class Link implements Closeable {
  private static final int CONNECT_MILLIS = 5000;
  private static final Frame END = new Frame(0, 0, new byte[0]);

  private final Address address;
  private final Socket wire = new Socket();
  private final BlockingQueue<Frame> outgoing = new LinkedBlockingQueue<>();
  private final Map<Long, CompletableFuture<byte[]>> waiting = new ConcurrentHashMap<>();
  private final AtomicLong numbers = new AtomicLong();
  private final AtomicReference<@Nullable VfsException> failure = new AtomicReference<>();
  private final AtomicLong received = new AtomicLong();
  private volatile long heardAt = System.nanoTime();
  private volatile long failedAt;

  private Link(Address address) {
    this.address = address;
  }

  /**
   * Starts to connect.
   *
   * @param expected whether a key's fingerprint is that of the node that should be there
   */
  public static Link open(Address address, SSLContext tls, Predicate<String> expected) {
    Link link = new Link(address);
    Threads.named("pcss-link-out").newThread(() -> link.send(tls, expected)).start();
    return link;
  }

  /** The answer is completed on this link's reading thread, which its dependents must not block. */
  public CompletableFuture<byte[]> send(Call call, byte[] body, Duration limit) {
    long number = numbers.incrementAndGet();
    long sentAt = System.nanoTime();
    CompletableFuture<byte[]> answer = new CompletableFuture<>();
    waiting.put(number, answer);
    VfsException failed = failure.get();
    if (failed == null) {
      outgoing.add(new Frame(number, call.code, body));
    } else {
      answer.completeExceptionally(failed);
    }
    return answer
        .orTimeout(limit.toNanos(), TimeUnit.NANOSECONDS)
        .whenComplete(
            (reply, problem) -> {
              waiting.remove(number);
              // After a partition, a silent connection can take minutes to come back by itself.
              if (problem instanceof TimeoutException && heardAt - sentAt < 0) {
                fail(new SocketTimeoutException("it does not answer"));
              }
            });
  }

  private void send(SSLContext tls, Predicate<String> expected) {
    try {
      wire.connect(address.socket(Address.Service.CALLS), CONNECT_MILLIS);
      wire.setTcpNoDelay(true);
      wire.setSoTimeout(CONNECT_MILLIS);
      SSLSocket socket =
          (SSLSocket)
              tls.getSocketFactory().createSocket(wire, address.host(), address.port(), true);
      socket.setEnabledProtocols(new String[] {Trust.PROTOCOL});
      socket.startHandshake();
      if (!expected.test(Trust.keyOf(socket.getSession()))) {
        throw new SSLPeerUnverifiedException("another node has taken its address");
      }
      wire.setSoTimeout(0);
      Threads.named("pcss-link-in").newThread(() -> receive(socket)).start();
      OutputStream out = Frame.output(socket);
      for (Frame frame = outgoing.take(); frame != END; frame = outgoing.take()) {
        frame.write(out);
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      fail(e);
    }
  }

  private void receive(SSLSocket socket) {
    try {
      DataInputStream in = new DataInputStream(counted(Frame.input(socket)));
      while (true) {
        Frame frame = Frame.read(in);
        heardAt = System.nanoTime();
        CompletableFuture<byte[]> caller = waiting.get(frame.number);
        if (caller != null) {
          frame.settle(caller);
        }
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private InputStream counted(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        received.addAndGet(Math.max(0, count));
        return count;
      }
    };
  }

  /** Grows while answers arrive, also in the middle of a long one. */
  long received() {
    return received.get();
  }

  private void fail(Exception cause) {
    String why =
        cause instanceof UnknownHostException
            ? "its name is unknown"
            : requireNonNullElse(cause.getMessage(), "it closed the connection");
    VfsException failed =
        new VfsException(
            VfsException.Reason.UNAVAILABLE,
            "The node at " + address + " cannot be reached: " + why + ".",
            cause);
    if (failure.compareAndSet(null, failed)) {
      failedAt = System.nanoTime();
      outgoing.clear();
      outgoing.add(END);
      try {
        // The socket beneath TLS, whose own close would wait for a blocked writer.
        wire.close();
      } catch (IOException e) {
        failed.addSuppressed(e);
      }
      waiting.values().forEach(caller -> caller.completeExceptionally(failed));
    }
  }

  boolean hasBeenDeadFor(Duration time) {
    return failure.get() != null && System.nanoTime() - failedAt > time.toNanos();
  }

  @Override
  public void close() {
    fail(new SocketException("the connection was closed"));
  }
}
