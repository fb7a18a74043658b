package pcss.supernode.cluster.references;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.hazelcast.cluster.MembershipAdapter;
import com.hazelcast.cluster.MembershipEvent;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.LifecycleEvent.LifecycleState;
import com.hazelcast.instance.impl.HazelcastInstanceFactory;
import com.hazelcast.internal.cluster.impl.ClusterServiceImpl;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Trust;

/**
 * Keeps Hazelcast running, on a thread of its own. It starts it anew after a failure, and when this
 * node's zone, level or address changes, since Hazelcast takes those only at its start.
 */
final class Keeper {
  private static final Logger LOG = LoggerFactory.getLogger(Keeper.class);
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(2);

  private final InetSocketAddress bind;
  private final Members members;
  private final TlsChannels channels;
  private final Thread thread = Threads.named("pcss-references").newThread(this::keep);
  private final AtomicLong epoch = new AtomicLong();
  private final Set<String> everMembers = new HashSet<>();
  private volatile @Nullable HazelcastInstance running;
  private volatile boolean closed;

  Keeper(InetSocketAddress bind, Members members, Trust trust) {
    this.bind = bind;
    this.members = members;
    this.channels = new TlsChannels(trust);
  }

  void start() {
    members.onChange(roster -> channels.closeFormerMembers());
    thread.start();
  }

  Optional<HazelcastInstance> running() {
    return Optional.ofNullable(running);
  }

  long epoch() {
    return epoch.get();
  }

  private void keep() {
    String reported = "";
    while (!closed) {
      try (ServerSocketChannel listener = ServerSocketChannel.open()) {
        listener.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(bind, 128);
        runOn(listener);
        reported = "";
      } catch (IOException | RuntimeException e) {
        String why = String.valueOf(Throwables.getRootCause(e).getMessage());
        if (!closed && !why.equals(reported)) {
          LOG.warn(
              "The table of references cannot start on port {}, and will try again: {}",
              bind.getPort(),
              why);
        }
        reported = why;
        LockSupport.parkNanos(PERIOD.toNanos());
      }
    }
  }

  private void runOn(ServerSocketChannel listener) throws IOException {
    Member self = members.self().withDraining(false);
    HazelcastInstance hazelcast =
        HazelcastInstanceFactory.newHazelcastInstance(
            Tuning.of(self), "pcss-" + UUID.randomUUID(), new Wiring(listener, members, channels));
    try {
      watchForLosses(hazelcast);
      running = hazelcast;
      epoch.incrementAndGet();
      while (!closed
          && hazelcast.getLifecycleService().isRunning()
          && members.self().withDraining(false).equals(self)) {
        channels.closeSilent();
        // A handshake that ended just as the roster changed has missed the listener.
        channels.closeFormerMembers();
        dropFormerMembers(hazelcast);
        LockSupport.parkNanos(PERIOD.toNanos());
      }
    } finally {
      running = null;
      Thread.interrupted();
      // A graceful stop would wait for dead peers, and the backups have the data.
      hazelcast.getLifecycleService().terminate();
    }
  }

  /** Spares their partitions the wait for missed heartbeats. */
  private void dropFormerMembers(HazelcastInstance hazelcast) {
    Roster roster = members.roster();
    roster.members().forEach(member -> everMembers.add(member.id()));
    ClusterServiceImpl cluster = (ClusterServiceImpl) hazelcast.getCluster();
    for (var peer : cluster.getMembers()) {
      String id = peer.getAttribute(Tuning.ID);
      if (!peer.localMember() && everMembers.contains(id) && roster.member(id).isEmpty()) {
        cluster.suspectMember(peer, "It was removed from the roster", true);
      }
    }
  }

  /**
   * Every lost partition follows the loss of a member. That also covers a backup that was behind,
   * which Hazelcast does not report as a loss.
   */
  private void watchForLosses(HazelcastInstance hazelcast) {
    hazelcast
        .getCluster()
        .addMembershipListener(
            new MembershipAdapter() {
              @Override
              public void memberRemoved(MembershipEvent event) {
                if (!event.getMember().isLiteMember()) {
                  epoch.incrementAndGet();
                }
              }
            });
    hazelcast
        .getLifecycleService()
        .addLifecycleListener(
            event -> {
              // A merge drops this side's entries, also one that is reported as failed.
              if (event.getState() == LifecycleState.MERGED
                  || event.getState() == LifecycleState.MERGE_FAILED) {
                epoch.incrementAndGet();
              }
            });
  }

  /** If Hazelcast takes longer than two seconds to stop, it does so in the background. */
  void close() {
    closed = true;
    thread.interrupt();
    Uninterruptibles.joinUninterruptibly(thread, CLOSE_LIMIT);
  }
}
