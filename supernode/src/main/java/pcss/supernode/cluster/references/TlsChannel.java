package pcss.supernode.cluster.references;

import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_WRAP;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;

import com.hazelcast.internal.networking.Channel;
import com.hazelcast.internal.networking.HandlerStatus;
import com.hazelcast.internal.networking.InboundHandler;
import com.hazelcast.internal.networking.OutboundHandler;
import com.hazelcast.internal.server.ServerConnection;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.trust.Trust;

/**
 * Mutual TLS on one of Hazelcast's connections, as the handlers next to the socket. No byte passes
 * either way until the peer has proved to be a member.
 *
 * <p>Hazelcast reads and writes on different threads. They take turns at the engine, and each wakes
 * the other when it has moved the handshake on.
 */
final class TlsChannel {
  private final Channel channel;
  private final Trust trust;
  private final SSLEngine engine;
  private volatile @Nullable String key;
  private volatile long heardAt = System.nanoTime();

  TlsChannel(Channel channel, Trust trust) throws SSLException {
    this.channel = channel;
    this.trust = trust;
    engine = trust.tls().createSSLEngine();
    engine.setUseClientMode(channel.isClientMode());
    engine.setEnabledProtocols(new String[] {Trust.PROTOCOL});
    engine.setNeedClientAuth(true);
    engine.beginHandshake();
  }

  /** The fingerprint of the peer's key; null until the handshake is over. */
  @Nullable String key() {
    return key;
  }

  /** When the peer was last heard, or else when it connected, by {@link System#nanoTime}. */
  long heardAt() {
    return heardAt;
  }

  void close() {
    if (channel.attributeMap().get(ServerConnection.class) instanceof ServerConnection connection) {
      connection.close("The peer is silent or is not a member", null);
    }
  }

  /** Finishes a step of the engine, and tells whether it got anywhere. */
  private boolean advance(SSLEngineResult step, Runnable wakeOtherSide) throws IOException {
    if (step.getStatus() == SSLEngineResult.Status.CLOSED) {
      throw new EOFException("The peer ended TLS");
    }
    for (Runnable task; (task = engine.getDelegatedTask()) != null; ) {
      task.run();
    }
    boolean moved = step.bytesConsumed() + step.bytesProduced() > 0;
    boolean shaking = key == null || step.getHandshakeStatus() != NOT_HANDSHAKING;
    if (key == null && engine.getHandshakeStatus() == NOT_HANDSHAKING) {
      String shown = Trust.keyOf(engine.getSession());
      if (trust.member(shown).isEmpty()) {
        throw new SSLPeerUnverifiedException("The peer is not a member");
      }
      key = shown;
    }
    if (moved && shaking) {
      wakeOtherSide.run();
    }
    return moved;
  }

  /** First in the inbound pipeline. Hazelcast keeps its buffers ready for filling. */
  final class Decrypter extends InboundHandler<ByteBuffer, ByteBuffer> {
    private final ByteBuffer plain =
        ByteBuffer.allocate(engine.getSession().getApplicationBufferSize()).flip();

    @Override
    public void handlerAdded() {
      initSrcBuffer(engine.getSession().getPacketBufferSize());
    }

    @Override
    public HandlerStatus onRead() throws IOException {
      src.flip();
      try {
        while (!plain.hasRemaining() && decrypt()) {
          heardAt = key == null ? heardAt : System.nanoTime();
        }
        int count = key == null ? 0 : Math.min(plain.remaining(), dst.remaining());
        dst.put(plain.array(), plain.position(), count);
        plain.position(plain.position() + count);
        return count > 0 ? HandlerStatus.DIRTY : HandlerStatus.CLEAN;
      } finally {
        src.compact();
      }
    }

    private boolean decrypt() throws IOException {
      synchronized (engine) {
        SSLEngineResult step = engine.unwrap(src, plain.clear());
        plain.flip();
        return advance(step, channel.outboundPipeline()::wakeup);
      }
    }
  }

  /** Last in the outbound pipeline. Hazelcast keeps its buffers ready for draining. */
  final class Encrypter extends OutboundHandler<ByteBuffer, ByteBuffer> {
    @Override
    public void handlerAdded() {
      initDstBuffer(2 * engine.getSession().getPacketBufferSize());
    }

    @Override
    public HandlerStatus onWrite() throws IOException {
      dst.compact();
      try {
        synchronized (engine) {
          while (engine.getHandshakeStatus() == NEED_WRAP || (key != null && src.hasRemaining())) {
            SSLEngineResult step = engine.wrap(key == null ? ByteBuffer.allocate(0) : src, dst);
            if (!advance(step, channel.inboundPipeline()::wakeup)) {
              return HandlerStatus.DIRTY;
            }
          }
          return key == null ? HandlerStatus.BLOCKED : HandlerStatus.CLEAN;
        }
      } finally {
        dst.flip();
      }
    }
  }
}
