package pcss.supernode.cluster.link;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;

/** Answers the calls of other members, and the one call of a node that has an invite. */
public final class Switchboard implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);
  private static final int HANDSHAKE_SECONDS = 10;

  /** Connections that have yet to show a certificate. One more closes the oldest. */
  public static final int STRANGERS = 64;

  /** Answers one kind of call. It may block, on a thread of its own. */
  public interface Handler {
    /** {@code caller} is the fingerprint of the caller's key. */
    byte[] answer(String caller, byte[] body) throws IOException;
  }

  private final ServerSocket listener;
  private final Trust trust;
  private final SSLContext tls;
  private final Map<Integer, Handler> handlers = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("pcss-call"));
  private final Queue<Socket> strangers = new ConcurrentLinkedQueue<>();

  /** The key behind each connection that has shown one. */
  private final Map<Socket, String> callers = new ConcurrentHashMap<>();

  private Switchboard(ServerSocket listener, Trust trust) {
    this.listener = listener;
    this.trust = trust;
    this.tls = trust.tlsWithGuests();
  }

  /** Listens. A call is refused until it has a handler. */
  public static Switchboard open(InetSocketAddress address, Trust trust, Members members)
      throws IOException {
    ServerSocket listener = new ServerSocket(address.getPort(), 128, address.getAddress());
    Switchboard board = new Switchboard(listener, trust);
    Set<String> everMembers = ConcurrentHashMap.newKeySet();
    members.roster().members().forEach(member -> everMembers.add(member.key()));
    members.onChange(
        roster -> {
          roster.members().forEach(member -> everMembers.add(member.key()));
          // A guest stays connected, to hear the answer to the call that used up its invite.
          board.hangUpIf(key -> everMembers.contains(key) && trust.member(key).isEmpty());
        });
    board.threads.execute(board::accept);
    return board;
  }

  public void answer(Call call, Handler handler) {
    handlers.put(call.code, handler);
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        Socket wire = listener.accept();
        strangers.add(wire);
        if (strangers.size() > STRANGERS) {
          hangUp(strangers.poll());
        }
        CompletableFuture.delayedExecutor(HANDSHAKE_SECONDS, TimeUnit.SECONDS, Runnable::run)
            .execute(() -> hangUp(strangers.remove(wire) ? wire : null));
        threads.execute(() -> serve(wire));
      } catch (IOException | RejectedExecutionException e) {
        // Closed, or out of file descriptors for now.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
      }
    }
  }

  private void serve(Socket wire) {
    try (wire) {
      wire.setTcpNoDelay(true);
      wire.setKeepAlive(true);
      SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket(wire, null, true);
      socket.setEnabledProtocols(new String[] {Trust.PROTOCOL});
      socket.setNeedClientAuth(true);
      socket.startHandshake();
      String key = Trust.keyOf(socket.getSession());
      callers.put(wire, key);
      if (trust.member(key).isPresent()) {
        strangers.remove(wire);
        answerAll(key, Frame.input(socket), Frame.output(socket));
      } else if (trust.isGuest(key)) {
        Frame frame = Frame.read(Frame.input(socket));
        strangers.remove(wire);
        if (frame.kind == Call.JOIN.code) {
          reply(key, frame, Frame.output(socket));
          socket.close();
        }
      }
    } catch (IOException | RejectedExecutionException e) {
      LOG.debug("A cluster connection ended: {}", e.getMessage());
    } finally {
      strangers.remove(wire);
      callers.remove(wire);
    }
  }

  private void answerAll(String key, DataInputStream in, OutputStream out) throws IOException {
    while (!listener.isClosed()) {
      Frame frame = Frame.read(in);
      Call call = Call.of(frame.kind);
      if (call == null || call.inOrder()) {
        reply(key, frame, out);
      } else {
        threads.execute(() -> reply(key, frame, out));
      }
    }
  }

  private void reply(String key, Frame call, OutputStream out) {
    Frame reply;
    try {
      Handler handler = handlers.get(call.kind);
      if (handler == null) {
        throw new VfsException(
            VfsException.Reason.UNAVAILABLE, "A node is still starting, or runs an older release.");
      }
      reply = call.answer(handler.answer(key, call.body));
    } catch (IOException e) {
      reply = call.refuse(Failures.of(e));
    } catch (RuntimeException e) {
      LOG.error("A call from another node failed.", e);
      reply =
          call.refuse(
              new VfsException(
                  VfsException.Reason.UNAVAILABLE, "A node failed; its log says why."));
    }
    try {
      synchronized (out) {
        reply.write(out);
      }
    } catch (IOException gone) {
      // The connection's reader meets the same failure.
    }
  }

  private void hangUpIf(Predicate<String> test) {
    callers.forEach((wire, key) -> hangUp(test.test(key) ? wire : null));
  }

  private static void hangUp(@Nullable Socket wire) {
    try {
      if (wire != null) {
        wire.close();
      }
    } catch (IOException e) {
      LOG.debug("A connection did not close: {}", e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdown();
    strangers.forEach(Switchboard::hangUp);
    hangUpIf(key -> true);
  }
}
