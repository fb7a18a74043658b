package pcss.supernode.cluster.presence;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.ReferenceCountUtil;
import java.nio.channels.ClosedChannelException;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.trust.Trust;

/**
 * Stands between TLS and Atomix on one connection, and closes it when the peer is not a member or
 * has gone silent. Used only on the connection's event loop.
 */
final class Gate extends ChannelDuplexHandler {
  /** The user event that has each gate check its peer again. */
  static final Object ROSTER_CHANGED = new Object();

  /** After a partition, a silent connection can take minutes to come back by itself. */
  private static final int SILENCE_SECONDS = 4;

  private final Trust trust;
  private final SSLEngine tls;
  private final Consumer<Member> speaker;
  private @Nullable String key;
  private @Nullable Future<?> silence;

  /** {@code speaker} is told the peer just before each of its messages is passed on. */
  Gate(Trust trust, SSLEngine tls, Consumer<Member> speaker) {
    this.trust = trust;
    this.tls = tls;
    this.speaker = speaker;
  }

  private Optional<Member> peer() {
    if (key == null) {
      key = Trust.keyOf(tls.getSession());
    }
    return trust.member(key);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    boolean due =
        event instanceof SslHandshakeCompletionEvent || (event == ROSTER_CHANGED && key != null);
    if (due && peer().isEmpty()) {
      hangUp(context.channel());
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    if (silence != null) {
      silence.cancel(false);
      silence = null;
    }
    Optional<Member> peer = peer();
    if (peer.isPresent()) {
      speaker.accept(peer.get());
      context.fireChannelRead(bytes);
    } else {
      ReferenceCountUtil.release(bytes);
      hangUp(context.channel());
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object bytes, ChannelPromise written) {
    if (tls.getUseClientMode() && silence == null) {
      silence =
          context
              .executor()
              .schedule(() -> hangUp(context.channel()), SILENCE_SECONDS, TimeUnit.SECONDS);
    }
    var unused = context.write(bytes, written);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    // Atomix would wait for ever for a connection that closes before its own greeting is answered.
    if (tls.getUseClientMode() && context.pipeline().get("handshake") != null) {
      context.fireExceptionCaught(new ClosedChannelException());
    }
    context.fireChannelInactive();
  }

  /** A broken connection is routine, and Atomix would log it as an error. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    hangUp(context.channel());
  }

  /** Closes beneath TLS, whose own close would wait for the peer. */
  static void hangUp(Channel channel) {
    if (channel.isOpen()) {
      var unused = channel.pipeline().firstContext().close();
    }
  }
}
