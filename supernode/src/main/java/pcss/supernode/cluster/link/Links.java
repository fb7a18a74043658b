package pcss.supernode.cluster.link;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.VfsException;

/** This node's connections to the other members, opened on demand. Thread-safe. */
public final class Links implements Closeable {
  public static final byte[] NOTHING = new byte[0];

  /** Calls to a dead node fail at once for this long, so that each does not cost a connection. */
  private static final Duration REST = Duration.ofMillis(200);

  private record Key(String member, Call.Lane lane) {}

  private final Trust trust;
  private final ConcurrentMap<Key, Link> open = new ConcurrentHashMap<>();
  private volatile boolean closed;

  public Links(Trust trust, Members members) {
    this.trust = trust;
    members.onChange(roster -> closeIf(key -> roster.member(key.member).isEmpty()));
  }

  /**
   * Starts a call. The answer, of at most 16 MiB, comes on a thread that must not be blocked.
   * {@link Threads#explain} words a failure.
   */
  public CompletableFuture<byte[]> send(Member to, Call call, byte[] body, Duration limit) {
    Link link =
        open.compute(
            new Key(to.id(), call.lane),
            (key, old) ->
                old != null && !old.hasBeenDeadFor(REST)
                    ? old
                    : Link.open(
                        to.address(),
                        trust.tls(),
                        shown -> shown.equals(to.key()) && trust.member(shown).isPresent()));
    if (closed) {
      link.close();
    }
    return link.send(call, body, limit);
  }

  @CanIgnoreReturnValue
  public byte[] call(Member to, Call call, byte[] body, Duration limit) throws VfsException {
    return Threads.await(send(to, call, body, limit));
  }

  /** A number that changes while a member sends answers on the connection that a call uses. */
  long progress(Member from, Call call) {
    Link link = open.get(new Key(from.id(), call.lane));
    return link == null ? 0 : link.received();
  }

  /** Whether a member answers within a few seconds. */
  public boolean answers(Member member) {
    return send(member, Call.PING, Numbers.write(Long.MAX_VALUE), Duration.ofSeconds(3))
        .handle((reply, failure) -> failure == null)
        .join();
  }

  private void closeIf(Predicate<Key> test) {
    for (Key key : open.keySet()) {
      Link link = test.test(key) ? open.remove(key) : null;
      if (link != null) {
        link.close();
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    closeIf(key -> true);
  }
}
