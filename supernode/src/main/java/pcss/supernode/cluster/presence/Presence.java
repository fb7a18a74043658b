package pcss.supernode.cluster.presence;

import java.io.Closeable;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import pcss.supernode.cluster.roster.Member;

/** Failure detection and small messages among the members. Thread-safe. */
public interface Presence extends Closeable {
  /** Answers one subject, on a thread that it must not block. */
  interface Handler {
    CompletableFuture<byte[]> answer(String from, byte[] body);
  }

  /** The ids of the members that answer, this node's among them. */
  Set<String> up();

  /** The answer comes on a thread that must not be blocked. */
  CompletableFuture<byte[]> ask(Member to, String subject, byte[] body, Duration limit);

  void answer(String subject, Handler handler);
}
