package pcss.client;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The connections to one node, and a watch on those that wait for it. Thread-safe. */
final class Node {
  /** After this much silence a node is suspected, and after as much again it is given up. */
  private static final Duration SUSPICION = Duration.ofSeconds(5);

  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(2);
  private static final Duration LONGEST_REST = Duration.ofSeconds(30);
  private static final Duration TICK = Duration.ofSeconds(1);

  /** What a health check found. */
  enum Health {
    WELL,
    UNWELL,
    SILENT
  }

  final URI url;
  private final Tls tls;
  private final boolean hasOthers;

  @GuardedBy("this")
  private final Deque<Connection> idle = new ArrayDeque<>();

  /** Each with the silence that it tolerates. */
  @GuardedBy("this")
  private final Map<Connection, Duration> busy = new HashMap<>();

  @GuardedBy("this")
  private boolean watched;

  @GuardedBy("this")
  private boolean closed;

  private final AtomicBoolean suspected = new AtomicBoolean();

  Node(URI url, Tls tls, boolean hasOthers) {
    this.url = url;
    this.tls = tls;
    this.hasOthers = hasOthers;
  }

  /** The caller closes the answer. */
  Response send(Request request) throws IOException {
    return send(request, LONGEST_SILENCE);
  }

  private Response send(Request request, Duration silence) throws IOException {
    Connection connection = take(request, silence);
    try {
      connection.open(tls);
      return new Response(this, connection, connection.exchange(request));
    } catch (IOException | RuntimeException e) {
      release(connection, false);
      throw e;
    }
  }

  Health health() {
    try (Response response = send(new Request("GET", "/healthz"), SUSPICION)) {
      response.buffer();
      return response.status() == 200 ? Health.WELL : Health.UNWELL;
    } catch (IOException e) {
      dropIdle();
      return Health.SILENT;
    }
  }

  private synchronized Connection take(Request request, Duration silence) throws IOException {
    if (closed) {
      throw new IOException("the client is closed");
    }
    Connection connection;
    while ((connection = idle.pollLast()) != null && !isFit(connection, request)) {
      connection.abort();
    }
    connection = connection == null ? new Connection(url) : connection;
    busy.put(connection, silence);
    if (!watched) {
      watched = true;
      Background.start("pcss-watch", this::watch);
    }
    return connection;
  }

  private static boolean isFit(Connection connection, Request request) throws IOException {
    boolean doubtful = !request.isRepeatable() || connection.hasRested(TICK);
    return !connection.hasRested(LONGEST_REST) && !(doubtful && connection.isStale());
  }

  synchronized void release(Connection connection, boolean readToEnd) {
    busy.remove(connection);
    if (readToEnd && connection.isReusable() && !closed) {
      idle.addLast(connection);
    } else {
      connection.abort();
    }
  }

  /** A write to a socket has no time limit of its own. Ends when no connection is in use. */
  private void watch() {
    for (Map<Connection, Duration> now = watchList(); !now.isEmpty(); now = watchList()) {
      now.forEach(
          (connection, silence) -> {
            if (connection.hasWaited(silence)) {
              connection.giveUp();
            }
          });
      List<Connection> slow = now.keySet().stream().filter(c -> c.hasWaited(SUSPICION)).toList();
      if (hasOthers && !slow.isEmpty() && suspected.compareAndSet(false, true)) {
        Background.start("pcss-check", () -> giveUpIfSilent(slow));
      }
      LockSupport.parkNanos(TICK.toNanos());
    }
  }

  private synchronized Map<Connection, Duration> watchList() {
    watched = !busy.isEmpty();
    return Map.copyOf(busy);
  }

  /** Tells a frozen node from one that is working on a long request. */
  private void giveUpIfSilent(List<Connection> slow) {
    if (health() == Health.SILENT) {
      slow.stream().filter(each -> each.hasWaited(SUSPICION)).forEach(Connection::giveUp);
    }
    suspected.set(false);
  }

  synchronized void dropIdle() {
    idle.forEach(Connection::abort);
    idle.clear();
  }

  synchronized void close() {
    closed = true;
    dropIdle();
    busy.keySet().forEach(Connection::abort);
  }
}
