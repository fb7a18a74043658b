package pcss.supernode.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto.AppendResult;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto.NotificationProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotResult;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.proto.RaftProtos.RaftConfigurationProto;
import org.apache.ratis.proto.RaftProtos.RaftGroupIdProto;
import org.apache.ratis.proto.RaftProtos.RaftPeerProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RoleInfoProto;
import org.apache.ratis.proto.RaftProtos.StateMachineLogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.RaftStorage.StartupOption;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.statemachine.impl.FileListSnapshotInfo;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.LifeCycle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Ratis server with our tuning, whose leader the test plays. */
class FollowerTest {
  private static final TermIndex SNAPSHOT = TermIndex.valueOf(2, 5000);
  private static final ByteString LEADER = ByteString.copyFromUtf8("leader");

  private final RaftGroupId group = RaftGroupId.randomId();
  private final RaftRpcRequestProto header =
      RaftRpcRequestProto.newBuilder()
          .setRaftGroupId(RaftGroupIdProto.newBuilder().setId(group.toByteString()))
          .setRequestorId(LEADER)
          .setReplyId(ByteString.copyFromUtf8("follower"))
          .build();
  private RaftServer follower;

  /** Its snapshot is there at once, and its log is on a slow disk. */
  private final class Machine extends BaseStateMachine {
    private volatile SnapshotInfo snapshot;

    @Override
    public CompletableFuture<TermIndex> notifyInstallSnapshotFromLeader(
        RoleInfoProto role, TermIndex first) {
      return CompletableFuture.supplyAsync(
          () -> {
            try {
              Applier.awaitWritten(follower.getDivision(group).getRaftLog());
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            snapshot = new FileListSnapshotInfo(List.of(), SNAPSHOT);
            return SNAPSHOT;
          });
    }

    @Override
    public CompletableFuture<Void> flush(long index) {
      return new CompletableFuture<Void>().completeOnTimeout(null, 100, TimeUnit.MILLISECONDS);
    }

    @Override
    public SnapshotInfo getLatestSnapshot() {
      return snapshot;
    }

    @Override
    public LifeCycle.State getLifeCycleState() {
      return LifeCycle.State.PAUSED;
    }
  }

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    follower =
        RaftServer.newBuilder()
            .setServerId(RaftPeerId.valueOf("follower"))
            .setGroup(RaftGroup.valueOf(group))
            .setOption(StartupOption.FORMAT)
            .setStateMachine(new Machine())
            .setProperties(
                Tuning.of(folder, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100))
            .build();
    follower.start();
  }

  @AfterEach
  void stop() throws IOException {
    follower.close();
  }

  /** Sends one entry of a term. Those before it are of term 2. */
  private CompletableFuture<AppendResult> append(long term, long index) throws IOException {
    AppendEntriesRequestProto.Builder request =
        AppendEntriesRequestProto.newBuilder()
            .setServerRequest(header)
            .setLeaderTerm(2)
            .setLeaderCommit(-1)
            .setInitializing(true)
            .addEntries(
                LogEntryProto.newBuilder()
                    .setTerm(term)
                    .setIndex(index)
                    .setStateMachineLogEntry(
                        StateMachineLogEntryProto.newBuilder()
                            .setClientId(ClientId.emptyClientId().toByteString())));
    if (index > 0) {
      request.setPreviousLog(TermIndex.valueOf(2, index - 1).toProto());
    }
    return follower
        .appendEntriesAsync(request.build())
        .thenApply(AppendEntriesReplyProto::getResult)
        .orTimeout(1, TimeUnit.MINUTES);
  }

  @Test
  void anAppendThatFailsStopsNoLaterOne() throws IOException {
    assertThat(append(2, 0).join()).isEqualTo(AppendResult.SUCCESS);
    assertThatThrownBy(append(1, 1)::join).hasStackTraceContaining("term less than");
    assertThat(append(2, 1).join()).isEqualTo(AppendResult.SUCCESS);
  }

  @Test
  void aSnapshotThatOvertakesEntriesLeavesNoneUnansweredAndMoreCanFollow() throws IOException {
    List<CompletableFuture<AppendResult>> answers = new ArrayList<>();
    for (int index = 0; index < 1000; index++) {
      answers.add(append(2, index));
    }
    InstallSnapshotRequestProto notice =
        InstallSnapshotRequestProto.newBuilder()
            .setServerRequest(header)
            .setLeaderTerm(2)
            .setNotification(
                NotificationProto.newBuilder().setFirstAvailableTermIndex(SNAPSHOT.toProto()))
            .setLastRaftConfigurationLogEntryProto(
                LogEntryProto.newBuilder()
                    .setTerm(2)
                    .setIndex(SNAPSHOT.getIndex())
                    .setConfigurationEntry(
                        RaftConfigurationProto.newBuilder()
                            .addPeers(RaftPeerProto.newBuilder().setId(LEADER))))
            .build();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(1))
        .until(
            () ->
                follower.installSnapshot(notice).getResult()
                    == InstallSnapshotResult.SNAPSHOT_INSTALLED);
    answers.add(append(2, SNAPSHOT.getIndex() + 1));
    assertThat(answers).map(CompletableFuture::join).containsOnly(AppendResult.SUCCESS);
  }
}
