package pcss.supernode.cluster.journal;

import com.google.common.base.Throwables;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.ratis.proto.RaftProtos.RaftPeerRole;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftConfiguration;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.RaftStorage.StartupOption;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.apache.ratis.util.ExitUtils;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Replica;
import pcss.vfs.replica.Position;

/**
 * This node's Ratis server, in pcss's terms. Ratis closes itself after a long pause, after a failed
 * write to its log, and when a node that has become a listener misses its leader. So {@link
 * #keepRunning} starts it again.
 */
final class Raft implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Raft.class);

  /** A listener this close to the leader is up to date. */
  private static final long CLOSE_BEHIND = 1000;

  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(10);

  private record Running(RaftServer server, RaftServer.Division division, Applier applier) {}

  private final JournalSetup setup;
  private final Replica replica;
  private final Supplier<Applier> appliers;
  private final RaftPeerId self;
  private final RaftGroupId group;
  private final ClientId client = ClientId.randomId();
  private final AtomicLong calls = new AtomicLong();
  private volatile @Nullable Running running;
  private volatile @Nullable String failure;

  @GuardedBy("this")
  private boolean closed;

  Raft(JournalSetup setup, Replica replica, Supplier<Applier> appliers) {
    this.setup = setup;
    this.replica = replica;
    this.appliers = appliers;
    this.self = RaftPeerId.valueOf(setup.members().self().id());
    this.group = RaftGroupId.valueOf(setup.cluster());
    ExitUtils.disableSystemExit();
  }

  private static RaftPeer peer(Member member) {
    return RaftPeer.newBuilder()
        .setId(member.id())
        .setAddress(member.address().of(Address.Service.JOURNAL))
        .build();
  }

  private static RaftPeer listener(Member member) {
    return RaftPeer.newBuilder(peer(member)).setStartupRole(RaftPeerRole.LISTENER).build();
  }

  /** Ratis compares peers by their ids alone. */
  private static RaftPeer byId(String id) {
    return RaftPeer.newBuilder().setId(id).build();
  }

  /** Starts the server again if it has stopped. A failure is logged once, and is its problem. */
  synchronized void keepRunning() {
    try {
      if (!closed && live() == null) {
        stop();
        start();
        failure = null;
      }
    } catch (IOException e) {
      if (failure == null) {
        LOG.error("{}", e.getMessage());
      }
      failure = "This node's journal cannot be started; its log says why.";
    }
  }

  synchronized void start() throws IOException {
    Position at = replica.position();
    new LogFiles(setup.folder()).dropIfBefore(at);
    // Only the founder starts with a voter. The others hear of the voters from the leader.
    List<RaftPeer> first =
        at.equals(Position.START) ? List.of(peer(setup.members().self())) : List.of();
    boolean known = Files.exists(setup.folder().resolve(group.getUuid().toString()));
    Applier applier = appliers.get();
    RaftServer server =
        RaftServer.newBuilder()
            .setServerId(self)
            .setGroup(RaftGroup.valueOf(group, first))
            .setOption(known ? StartupOption.RECOVER : StartupOption.FORMAT)
            .setStateMachine(applier)
            .setProperties(Tuning.of(setup.folder(), setup.bind(), setup.snapshotEvery()))
            .setParameters(Transport.parameters(setup.trust(), self.toString()))
            .build();
    try {
      server.start();
      running = new Running(server, server.getDivision(group), applier);
    } catch (IOException | RuntimeException e) {
      ExitUtils.clear();
      server.close();
      Throwable cause = Throwables.getRootCause(e);
      throw new IOException("The cluster's journal did not start: " + cause.getMessage(), e);
    }
  }

  private @Nullable Running live() {
    Running now = running;
    return now != null && now.division.getInfo().isAlive() ? now : null;
  }

  private Running require() throws VfsException {
    Running now = live();
    if (now == null) {
      throw new VfsException(VfsException.Reason.UNAVAILABLE, "The journal is not running.");
    }
    return now;
  }

  Standing standing() {
    Running now = live();
    if (now == null) {
      return Standing.UNKNOWN;
    }
    DivisionInfo info = now.division.getInfo();
    long term = info.getCurrentTerm();
    // A leader is ready once an entry of its own term is committed, and with it all earlier ones.
    boolean ready = info.isLeaderReady();
    long committed = now.division.getRaftLog().getLastCommittedIndex();
    RaftConfiguration conf = now.division.getRaftConf();
    RaftPeerId leader = info.getLeaderId();
    long termAfter = info.getCurrentTerm();
    return new Standing(
        termAfter,
        leader == null ? "" : leader.toString(),
        ready && term == termAfter ? committed : -1,
        ids(conf.getCurrentPeers()),
        ids(conf.getPreviousPeers()),
        ids(conf.getCurrentPeers(RaftPeerRole.LISTENER)));
  }

  private static List<String> ids(Collection<RaftPeer> peers) {
    return peers.stream().map(peer -> peer.getId().toString()).sorted().toList();
  }

  /**
   * Commits here what a leader has said is committed. Ratis would tell this node only with the next
   * entry or heartbeat. An entry of the leader's own term can only have come from its log, so all
   * up to such an entry is the same here as there.
   */
  void learn(Standing leader) {
    Running now = live();
    if (now != null) {
      RaftLog log = now.division.getRaftLog();
      long index = Math.min(leader.committed(), log.getFlushIndex());
      TermIndex entry = index > log.getLastCommittedIndex() ? log.getTermIndex(index) : null;
      if (entry != null
          && entry.getTerm() == leader.term()
          && log.updateCommitIndex(index, leader.term(), false)) {
        Internals.wakeApplier(now.division);
      }
    }
  }

  /** On the leader: the nodes that have nearly all of the log. */
  Set<String> upToDate() throws VfsException {
    RaftServer.Division division = require().division;
    long wanted =
        Math.max(
            division.getRaftConf().getLogEntryIndex(),
            division.getRaftLog().getLastCommittedIndex() - CLOSE_BEHIND);
    return division.getCommitInfos().stream()
        .filter(info -> info.getCommitIndex() >= wanted)
        .map(info -> info.getServer().getId().toStringUtf8())
        .collect(Collectors.toSet());
  }

  /** The first entry that has not been trimmed. */
  long firstIndex() {
    Running now = live();
    return now == null ? -1 : now.division.getRaftLog().getStartIndex();
  }

  Optional<String> problem() {
    Running now = live();
    return now == null ? Optional.ofNullable(failure) : now.applier.problem();
  }

  /** On the leader: appends an entry. The result fails unless it is committed. */
  CompletableFuture<?> append(byte[] entry) {
    RaftClientRequest request =
        RaftClientRequest.newBuilder()
            .setClientId(client)
            .setServerId(self)
            .setGroupId(group)
            .setCallId(calls.incrementAndGet())
            .setType(RaftClientRequest.writeRequestType())
            .setMessage(Message.valueOf(UnsafeByteOperations.unsafeWrap(entry)))
            .build();
    try {
      return succeeded(require().server.submitClientRequestAsync(request));
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * On the leader: changes who votes and who listens, by joint consensus. It fails unless both are
   * still as in {@code basis}, since another leader may have changed them while this one stalled.
   */
  void configure(Standing basis, List<Member> voters, List<Member> listeners) throws IOException {
    LOG.info(
        "The voters are to be {}, and the listeners {}.",
        voters.stream().map(Member::id).toList(),
        listeners.stream().map(Member::id).toList());
    SetConfigurationRequest.Arguments change =
        SetConfigurationRequest.Arguments.newBuilder()
            .setMode(SetConfigurationRequest.Mode.COMPARE_AND_SET)
            .setServersInCurrentConf(basis.voters().stream().map(Raft::byId).toList())
            .setListenersInCurrentConf(basis.listeners().stream().map(Raft::byId).toList())
            .setServersInNewConf(voters.stream().map(Raft::peer).toList())
            .setListenersInNewConf(listeners.stream().map(Raft::listener).toList())
            .build();
    SetConfigurationRequest request =
        new SetConfigurationRequest(client, self, group, calls.incrementAndGet(), change);
    Running now = require();
    try {
      Internals.markCaughtUp(now.division);
      Threads.await(succeeded(now.server.setConfigurationAsync(request)));
    } finally {
      Internals.markCaughtUp(now.division);
    }
  }

  /** On the leader: has another voter lead. */
  void handOver(String voter) throws IOException {
    TransferLeadershipRequest request =
        new TransferLeadershipRequest(
            client, self, group, calls.incrementAndGet(), RaftPeerId.valueOf(voter), 1500);
    Threads.await(succeeded(require().server.transferLeadershipAsync(request)));
  }

  private static CompletableFuture<?> succeeded(CompletableFuture<RaftClientReply> pending) {
    return pending
        .thenAccept(
            reply -> {
              if (!reply.isSuccess()) {
                throw new CompletionException(reply.getException());
              }
            })
        .orTimeout(1, TimeUnit.MINUTES);
  }

  private void stop() throws IOException {
    Running old = running;
    running = null;
    if (old != null) {
      old.applier.stopRetrying();
      old.server.close();
      // If Ratis was closing itself, that returned at once, and the log may still be locked.
      Threads.isTrueWithin(
          () -> old.division.getInfo().getLifeCycleState() != LifeCycle.State.CLOSING, CLOSE_LIMIT);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    stop();
  }
}
