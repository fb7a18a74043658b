package pcss.supernode.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.RaftGroupIdProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.grpc.RaftServerProtocolServiceGrpc;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.storage.RaftStorage.StartupOption;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.thirdparty.io.grpc.ManagedChannel;
import org.apache.ratis.thirdparty.io.grpc.Status;
import org.apache.ratis.thirdparty.io.grpc.TlsChannelCredentials;
import org.apache.ratis.thirdparty.io.grpc.netty.NettyChannelBuilder;
import org.apache.ratis.thirdparty.io.grpc.stub.StreamObserver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.roster.Address;

class TransportTest {
  private final TestCluster cluster = new TestCluster("a", "b", "c");
  private final TestCluster.Seat host = cluster.seats.get(0);
  private final TestCluster.Seat caller = cluster.seats.get(1);
  private final RaftGroupId group = RaftGroupId.randomId();
  private final Closer parts = Closer.create();
  private ManagedChannel connection;

  TransportTest() throws IOException {}

  /** A leader's stream of heartbeats. */
  private final class Heartbeats implements StreamObserver<AppendEntriesReplyProto> {
    private final BlockingQueue<Status.Code> outcomes = new LinkedBlockingQueue<>();
    private final StreamObserver<AppendEntriesRequestProto> requests =
        RaftServerProtocolServiceGrpc.newStub(connection).appendEntries(this);

    Status.Code send(TestCluster.Seat from, TestCluster.Seat to) throws InterruptedException {
      RaftRpcRequestProto.Builder header =
          RaftRpcRequestProto.newBuilder()
              .setRaftGroupId(RaftGroupIdProto.newBuilder().setId(group.toByteString()))
              .setRequestorId(ByteString.copyFromUtf8(from.self().id()))
              .setReplyId(ByteString.copyFromUtf8(to.self().id()));
      requests.onNext(
          AppendEntriesRequestProto.newBuilder().setServerRequest(header).setLeaderTerm(1).build());
      return outcomes.poll(30, TimeUnit.SECONDS);
    }

    @Override
    public void onNext(AppendEntriesReplyProto reply) {
      outcomes.add(Status.Code.OK);
    }

    @Override
    public void onError(Throwable failure) {
      outcomes.add(Status.fromThrowable(failure).getCode());
    }

    @Override
    public void onCompleted() {}
  }

  @BeforeEach
  void connect(@TempDir Path folder) throws IOException {
    InetSocketAddress address = host.self().address().socket(Address.Service.JOURNAL);
    parts
        .register(
            RaftServer.newBuilder()
                .setServerId(RaftPeerId.valueOf(host.self().id()))
                .setGroup(RaftGroup.valueOf(group))
                .setOption(StartupOption.FORMAT)
                .setStateMachine(new BaseStateMachine())
                .setProperties(Tuning.of(folder, address, 1000))
                .setParameters(Transport.parameters(host.trust(), host.self().id()))
                .build())
        .start();
    connection =
        NettyChannelBuilder.forAddress(
                address,
                TlsChannelCredentials.newBuilder()
                    .keyManager(caller.trust().keyManager())
                    .trustManager(caller.trust().trustManager())
                    .build())
            .build();
    parts.register(connection::shutdownNow);
  }

  @AfterEach
  void stop() throws IOException {
    parts.close();
  }

  @Test
  void aMemberSpeaksOnlyForItselfToThisNodeAndUntilItIsRemoved() throws InterruptedException {
    Heartbeats open = new Heartbeats();
    assertThat(open.send(caller, host)).isEqualTo(Status.Code.OK);
    TestCluster.Seat third = cluster.seats.get(2);
    assertThat(new Heartbeats().send(third, host)).isEqualTo(Status.Code.PERMISSION_DENIED);
    assertThat(new Heartbeats().send(caller, third)).isEqualTo(Status.Code.PERMISSION_DENIED);
    assertThat(open.send(caller, host)).isEqualTo(Status.Code.OK);

    cluster.remove(caller);
    assertThat(open.send(caller, host)).isEqualTo(Status.Code.PERMISSION_DENIED);
    assertThat(new Heartbeats().send(caller, host)).isEqualTo(Status.Code.PERMISSION_DENIED);
  }
}
