package pcss.supernode.cluster;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.journal.ClusterLog;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Identity;
import pcss.supernode.cluster.trust.Invite;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;

/**
 * A node's place among others. It grows in three steps: alone, with nothing running; with an open
 * invite, when one port listens; and with other members, when the engines run. Thread-safe.
 */
public final class Cluster implements Closeable {
  static final String DEFAULT_ZONE = "default";
  static final String START_OVER =
      "join again with a new --data folder, or if no other node is left, run pcss node recover.";

  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
  private static final Duration JOIN_LIMIT = Duration.ofSeconds(60);
  private static final Duration FIRST_ELECTION_LIMIT = Duration.ofSeconds(30);
  private static final Duration SETTLE_LIMIT = Duration.ofSeconds(15);

  /** An invite, as {@code --join} takes it. */
  public record Invitation(String invite, Instant expires, Address address) {}

  private record Open(Post post, Reception reception, Closeable chores) {}

  private final Storage storage;
  private final ClusterSettings settings;
  private final ClusterClock clock;
  private final Fellows fellows;
  private volatile @Nullable Open open;
  private volatile @Nullable Engines engines;

  @GuardedBy("this")
  private boolean closed;

  private Cluster(Storage storage, ClusterSettings settings, ClusterClock clock) {
    this.storage = storage;
    this.settings = settings;
    this.clock = clock;
    this.fellows = new Fellows(settings.zoneOr(DEFAULT_ZONE));
  }

  /** Starts what the data directory calls for. {@code clock} is the storage's. */
  public static Cluster open(Storage storage, ClusterSettings settings, ClusterClock clock)
      throws IOException {
    Cluster cluster = new Cluster(storage, settings, clock);
    try {
      cluster.resume();
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  private synchronized void resume() throws IOException {
    Path data = storage.directory();
    Seat seat = Seat.load(data).orElse(null);
    boolean shared = storage.replica().isShared();
    if (seat == null || (!seat.isAlone() && !(shared && Files.exists(Seat.log(data))))) {
      if (seat != null || shared) {
        throw new IOException(data + " has lost a part of its cluster state; " + START_OVER);
      }
      return;
    }
    Ports ports = Ports.again(settings, seat);
    boolean moved = !ports.advertised().equals(seat.self().address());
    if (seat.isAlone()) {
      Recovery.leave(storage);
      if (moved || seat.roster().guests().stream().allMatch(g -> g.expires() < clock.millis())) {
        Seat.delete(data);
      } else {
        listen(seat, ports.requireFree());
      }
    } else if (seat.roster().member(seat.self().id()).isEmpty()) {
      throw new IOException("This node has been removed from its cluster; " + START_OVER);
    } else if (moved) {
      throw new IOException(
          "The other nodes know this one as %s, not %s; set --bind and --cluster-port to match."
              .formatted(seat.self().address(), ports.advertised()));
    } else {
      listen(seat, ports.requireFree());
      startEngines();
    }
  }

  @CanIgnoreReturnValue
  private Open listen(Seat seat, Ports ports) throws IOException {
    String zone = settings.zoneOr(seat.self().zone());
    Post post = Post.open(storage, seat, ports);
    Reception reception =
        new Reception(post, storage.directory().resolve("keys"), clock, this::prepareForJoin);
    Threads.Chore tidy =
        () -> {
          Member self = post.members().self();
          if (!self.zone().equals(zone)) {
            post.registry().update(roster -> Departures.change(roster, self.id(), m -> m.in(zone)));
          }
          reception.expire();
        };
    Open opened =
        new Open(post, reception, Threads.repeat("pcss-roster", Duration.ofSeconds(5), tidy));
    open = opened;
    return opened;
  }

  /** On a busy machine, the first election can take longer than a write waits for a leader. */
  private void prepareForJoin() throws IOException {
    if (engines == null) {
      startEngines();
      awaitCurrent(FIRST_ELECTION_LIMIT);
    }
  }

  private void awaitCurrent(Duration limit) throws VfsException {
    for (long began = System.nanoTime(); ; ) {
      try {
        storage.startCatchUp().await();
        return;
      } catch (VfsException e) {
        if (System.nanoTime() - began >= limit.toNanos()) {
          throw e;
        }
      }
    }
  }

  private synchronized void startEngines() throws IOException {
    if (engines == null && !closed) {
      Engines started = Engines.start(storage, post(), settings, clock);
      engines = started;
      fellows.joined(post(), started);
    }
  }

  /**
   * Waits until this node is current. A restart goes on without a quorum, since that may need this
   * very node; a node that has just joined also waits until the seats have been dealt.
   */
  public void awaitReady(boolean justJoined) throws IOException {
    Engines running = engines;
    if (running == null) {
      return;
    }
    try {
      awaitCurrent(justJoined ? JOIN_LIMIT : Duration.ZERO);
    } catch (VfsException e) {
      if (!justJoined) {
        LOG.warn("{} It will serve as soon as it can.", e.getMessage());
        return;
      }
      throw new IOException(
          "This node has joined, but the others do not reach it at %s and the four ports above."
              .formatted(post().members().self().address()),
          e);
    }
    Members members = post().members();
    Threads.isTrueWithin(
        () -> running.log.standing().hasVoters(ClusterLog.seats(members.roster())),
        justJoined ? SETTLE_LIMIT : Duration.ZERO);
  }

  private Post post() {
    return requireNonNull(open).post;
  }

  /** Opens the cluster port, if this node has been alone. */
  public Invitation invite(Duration lifetime) throws IOException {
    Open opened = ensureOpen();
    Instant expires = clock.instant().plus(lifetime).truncatedTo(ChronoUnit.SECONDS);
    Invite invite = opened.reception.invite(expires);
    return new Invitation(invite.text(), expires, invite.inviter());
  }

  private synchronized Open ensureOpen() throws IOException {
    Open opened = open;
    if (opened != null) {
      return opened;
    }
    Ports ports = Ports.fresh(settings, settings.shownHost());
    Identity identity = Identity.found();
    Member self =
        new Member(
            identity.id(),
            settings.zoneOr(DEFAULT_ZONE),
            ports.advertised(),
            identity.key(),
            0,
            false);
    Seat seat = new Seat(identity, self, ports.first(), new Roster(1, List.of(self), List.of()));
    Registry.found(storage.records(), seat.roster());
    seat.save(storage.directory());
    return listen(seat, ports);
  }

  /** Asks the other nodes, which takes a few seconds if one is frozen. It needs no quorum. */
  public ClusterStatus status() throws VfsException {
    Engines running = engines;
    if (running != null) {
      return ClusterStatus.of(storage, post().members(), running, clock);
    }
    Open opened = open;
    Member self = opened != null ? opened.post.members().self() : fellows.self();
    return ClusterStatus.alone(self, storage.holdings().freeBytes());
  }

  public Fellows fellows() {
    return fellows;
  }

  /** Drains and removes nodes. */
  public Departures departures() throws VfsException {
    Engines running = engines;
    if (running == null) {
      throw new VfsException(VfsException.Reason.NOT_FOUND, "There is no other node.");
    }
    return new Departures(post(), running);
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    Open opened = open;
    if (opened != null) {
      try (Post unused = opened.post;
          Engines alsoUnused = engines) {
        opened.chores.close();
      }
    }
  }
}
