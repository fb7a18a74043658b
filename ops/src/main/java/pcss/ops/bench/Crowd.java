package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Peers of one link, spread over coordinators. Each holds content that no other does. */
final class Crowd implements AutoCloseable {
  /** A node takes 256 from one address. */
  static final int PEERS = 240;

  private static final int HELD = 20;

  /** The paper's share of lookups that another peer can serve. */
  private static final double HELD_SHARE = 0.7;

  private static final long PATIENCE_MILLIS = 5000;
  private static final int NOBODY = -1;

  /** One lookup, timed from when it was due, so that waiting to be sent counts too. */
  static final class Lookup {
    /** Whether its content is held by a peer of another coordinator. */
    final boolean crosses;

    private final @Nullable String holder;
    private final long dueNanos;
    private volatile double millis = PATIENCE_MILLIS;

    private Lookup(boolean crosses, @Nullable String holder, long dueNanos) {
      this.crosses = crosses;
      this.holder = holder;
      this.dueNanos = dueNanos;
    }

    /** One that got no answer or a wrong one counts as having taken five seconds. */
    double millis() {
      return millis;
    }

    boolean failed() {
      return millis >= PATIENCE_MILLIS;
    }
  }

  /** Answers are handled on the thread that reads them, which halves the client's own work. */
  private final HttpClient http = HttpClient.newBuilder().executor(Runnable::run).build();

  private final List<PeerSocket> sockets = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final List<String> hashes = new ArrayList<>();
  private final Map<Integer, Lookup> unanswered = new ConcurrentHashMap<>();
  private final List<URI> coordinators;
  private final SplittableRandom random;
  private int asked;

  Crowd(List<URI> coordinators, SplittableRandom random) {
    this.coordinators = coordinators;
    this.random = random;
  }

  /** Connects the peers, which announce what they hold. */
  void gather() throws IOException, InterruptedException {
    for (int peer = 0; peer < PEERS; peer++) {
      PeerSocket socket = new PeerSocket(http, coordinatorOf(peer), this::answered);
      sockets.add(socket);
      ids.add(socket.awaitId());
      List<String> held = Stream.generate(this::newHash).limit(HELD).toList();
      hashes.addAll(held);
      socket.send(
          Product.JSON.writeValueAsString(
              Map.of("t", "ledger", "downloaded", Integer.MAX_VALUE, "uploaded", 0)));
      socket.send(Product.JSON.writeValueAsString(Map.of("t", "have", "hashes", held)));
    }
  }

  /** Sends lookups at random times, whether or not earlier ones are answered, and awaits them. */
  List<Lookup> offer(int perSecond, int count) throws InterruptedException {
    List<Lookup> lookups = new ArrayList<>(count);
    long due = System.nanoTime();
    while (lookups.size() < count) {
      due += (long) (1e9 * random.nextExponential() / perSecond);
      for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
      lookups.add(ask(due));
    }
    for (int waited = 0; waited < PATIENCE_MILLIS && !unanswered.isEmpty(); waited++) {
      Thread.sleep(1);
    }
    unanswered.clear();
    return lookups;
  }

  /** Why a peer lost its socket, if one did. */
  Optional<Throwable> loss() {
    return sockets.stream().map(PeerSocket::loss).filter(Objects::nonNull).findFirst();
  }

  private Lookup ask(long dueNanos) {
    int number = asked++;
    int asker = number % PEERS;
    int holder =
        random.nextDouble() < HELD_SHARE ? (asker + random.nextInt(1, PEERS)) % PEERS : NOBODY;
    String hash = holder == NOBODY ? newHash() : hashes.get(holder * HELD + random.nextInt(HELD));
    Lookup lookup =
        holder == NOBODY
            ? new Lookup(false, null, dueNanos)
            : new Lookup(
                !coordinatorOf(holder).equals(coordinatorOf(asker)), ids.get(holder), dueNanos);
    unanswered.put(number, lookup);
    // A size of 1, so that no holder uses up its allowance.
    sockets
        .get(asker)
        .send("{\"t\":\"find\",\"n\":" + number + ",\"hash\":\"" + hash + "\",\"size\":1}");
    return lookup;
  }

  private void answered(JsonNode answer) {
    int number = answer.path("n").asInt(-1);
    Lookup lookup = unanswered.get(number);
    if (lookup != null && Objects.equals(lookup.holder, answer.path("peer").textValue())) {
      lookup.millis = (System.nanoTime() - lookup.dueNanos) / 1e6;
    }
    unanswered.remove(number);
  }

  private URI coordinatorOf(int peer) {
    return coordinators.get(peer % coordinators.size());
  }

  private String newHash() {
    byte[] hash = new byte[32];
    random.nextBytes(hash);
    return HexFormat.of().formatHex(hash);
  }

  @Override
  public void close() {
    sockets.forEach(PeerSocket::close);
  }
}
