package pcss.supernode.cluster.journal;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.proto.RaftProtos.RoleInfoProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.statemachine.impl.FileListSnapshotInfo;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.link.Threads;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Replica;
import pcss.vfs.replica.Position;

/**
 * Ratis's state machine, which hands each committed entry to the namespace. The namespace records
 * its own position, so taking a snapshot is only a sync.
 */
final class Applier extends BaseStateMachine {
  private static final Logger LOG = LoggerFactory.getLogger(Applier.class);
  private static final Duration WRITE_LIMIT = Duration.ofSeconds(30);

  private final Replica replica;
  private final Snapshots snapshots;
  private final Threads.Chore afterEach;
  private volatile @Nullable SnapshotInfo snapshot;
  private volatile @Nullable String problem;
  private volatile boolean stopping;

  Applier(Replica replica, Snapshots snapshots, Threads.Chore afterEach) {
    this.replica = replica;
    this.snapshots = snapshots;
    this.afterEach = afterEach;
  }

  @Override
  public void initialize(RaftServer server, RaftGroupId group, RaftStorage storage)
      throws IOException {
    super.initialize(server, group, storage);
    reinitialize();
  }

  @Override
  public void reinitialize() throws IOException {
    getLifeCycle().transition(LifeCycle.State.STARTING);
    Position at = replica.position();
    if (!at.equals(Position.START)) {
      setLastAppliedTermIndex(TermIndex.valueOf(at.term(), at.index()));
      var unused = takeSnapshot();
    }
    getLifeCycle().transition(LifeCycle.State.RUNNING);
  }

  @Override
  public void pause() {
    if (getLifeCycle().compareAndTransition(LifeCycle.State.RUNNING, LifeCycle.State.PAUSING)) {
      getLifeCycle().transition(LifeCycle.State.PAUSED);
    }
  }

  @Override
  public long takeSnapshot() throws IOException {
    TermIndex covered = getLastAppliedTermIndex();
    replica.flush();
    snapshot = new FileListSnapshotInfo(List.of(), covered);
    return covered.getIndex();
  }

  @Override
  public @Nullable SnapshotInfo getLatestSnapshot() {
    return snapshot;
  }

  @Override
  public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
    LogEntryProto entry = transaction.getLogEntry();
    apply(entry.getTerm(), entry.getIndex(), LogFiles.bodyOf(entry));
    return CompletableFuture.completedFuture(Message.EMPTY);
  }

  @Override
  public void notifyTermIndexUpdated(long term, long index) {
    apply(term, index, null);
  }

  /** An entry cannot be skipped, so a fault of this node holds it here until that is mended. */
  private void apply(long term, long index, byte @Nullable [] body) {
    while (true) {
      try {
        replica.apply(new Position(term, index), body);
        afterEach.run();
        updateLastAppliedTermIndex(term, index);
        problem = null;
        return;
      } catch (IOException e) {
        if (stopping) {
          throw new UncheckedIOException(e);
        }
        if (problem == null) {
          LOG.error("This node cannot follow the cluster's journal: {}", e.getMessage());
        }
        problem = Failures.of(e).getMessage();
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  @Override
  public void notifyLogFailed(Throwable cause, LogEntryProto entry) {
    LOG.error(
        "The journal's log cannot be written: {}", Throwables.getRootCause(cause).getMessage());
  }

  /** Why entries are not being applied, if that is so. */
  Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  void stopRetrying() {
    stopping = true;
  }

  @Override
  public CompletableFuture<TermIndex> notifyInstallSnapshotFromLeader(
      RoleInfoProto role, TermIndex firstInLog) {
    String leader = role.getFollowerInfo().getLeaderInfo().getId().getId().toStringUtf8();
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            // Also when the namespace is past that entry: the leader may have trimmed more since.
            snapshots.install(leader);
            awaitWritten(getServer().join().getDivision(getGroupId()).getRaftLog());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          Position at = replica.position();
          return TermIndex.valueOf(at.term(), at.index());
        },
        task -> Threads.named("pcss-snapshot").newThread(task).start());
  }

  /**
   * At the end of an install Ratis drops the writes that its log has queued. Their answers would
   * never go to the leader, nor would any that follow on that stream.
   */
  static void awaitWritten(RaftLog log) throws VfsException {
    var unused =
        Threads.isTrueWithin(() -> log.getFlushIndex() >= log.getNextIndex() - 1, WRITE_LIMIT);
  }
}
