package pcss.supernode.cluster.journal;

import javax.net.ssl.SSLSession;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.grpc.GrpcTlsConfig;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.thirdparty.io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import org.apache.ratis.thirdparty.io.grpc.Grpc;
import org.apache.ratis.thirdparty.io.grpc.Metadata;
import org.apache.ratis.thirdparty.io.grpc.ServerCall;
import org.apache.ratis.thirdparty.io.grpc.ServerCallHandler;
import org.apache.ratis.thirdparty.io.grpc.ServerInterceptor;
import org.apache.ratis.thirdparty.io.grpc.Status;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.SslProvider;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.trust.Trust;

/**
 * Ratis's TLS, and a check of each message, which Ratis itself does not make: its sender must be a
 * member now, and it must be meant for this node. A node that has taken a wiped one's address would
 * otherwise vote in that one's name, having forgotten its log.
 */
final class Transport implements ServerInterceptor {
  private final Trust trust;
  private final String self;

  private Transport(Trust trust, String self) {
    this.trust = trust;
    this.self = self;
  }

  static Parameters parameters(Trust trust, String self) {
    GrpcTlsConfig tls =
        GrpcTlsConfig.newBuilder()
            .setKeyManager(trust.keyManager())
            .setTrustManager(trust.trustManager())
            .setMutualTls(true)
            .setSslProvider(SslProvider.JDK)
            .setProtocols(Trust.PROTOCOL)
            .build();
    Parameters parameters = new Parameters();
    GrpcConfigKeys.TLS.setConf(parameters, tls);
    GrpcConfigKeys.Server.setServicesCustomizer(
        parameters, (server, services) -> server.intercept(new Transport(trust, self)));
    return parameters;
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    SSLSession session = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    String key = session == null ? "" : Trust.keyOf(session);
    return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
      private boolean refused;

      @Override
      public void onMessage(Q message) {
        if (!refused && admits(key, headerOf(message))) {
          synchronized (changesLog(message) ? Transport.this : this) {
            super.onMessage(message);
          }
        } else if (!refused) {
          refused = true;
          call.close(Status.PERMISSION_DENIED, new Metadata());
        }
      }

      @Override
      public void onHalfClose() {
        if (!refused) {
          super.onHalfClose();
        }
      }
    };
  }

  /**
   * These take turns, though they come on several streams. Ratis checks entries against its log and
   * then appends them under no lock, and two notices of a snapshot would both write one file.
   */
  private static boolean changesLog(Object message) {
    return message instanceof InstallSnapshotRequestProto
        || (message instanceof AppendEntriesRequestProto append && append.getEntriesCount() > 0);
  }

  private boolean admits(String key, @Nullable RaftRpcRequestProto header) {
    return header != null
        && header.getReplyId().toStringUtf8().equals(self)
        && trust
            .member(key)
            .filter(sender -> sender.id().equals(header.getRequestorId().toStringUtf8()))
            .isPresent();
  }

  /** Null for Ratis's client and admin requests, which pcss makes only within a process. */
  private static @Nullable RaftRpcRequestProto headerOf(Object message) {
    if (message instanceof AppendEntriesRequestProto append) {
      return append.getServerRequest();
    } else if (message instanceof RequestVoteRequestProto vote) {
      return vote.getServerRequest();
    } else if (message instanceof InstallSnapshotRequestProto install) {
      return install.getServerRequest();
    } else if (message instanceof StartLeaderElectionRequestProto election) {
      return election.getServerRequest();
    }
    return null;
  }
}
