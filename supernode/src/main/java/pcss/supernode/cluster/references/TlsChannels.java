package pcss.supernode.cluster.references;

import com.hazelcast.internal.networking.ChannelInitializer;
import com.hazelcast.internal.networking.nio.NioPipeline;
import com.hazelcast.internal.networking.nio.NioThread;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import pcss.supernode.cluster.trust.Trust;

/** All of Hazelcast's connections, and the rules by which they are closed. Thread-safe. */
final class TlsChannels {
  /** Members exchange heartbeats each second, though not over each of their connections. */
  private static final Duration SILENCE = Duration.ofSeconds(10);

  /** Connections that have yet to show a certificate. One more closes the oldest. */
  private static final int STRANGERS = 64;

  private final Trust trust;
  private final Queue<TlsChannel> open = new ConcurrentLinkedQueue<>();

  TlsChannels(Trust trust) {
    this.trust = trust;
  }

  /** Puts TLS between the socket and the handlers that {@code plain} installs. */
  ChannelInitializer around(ChannelInitializer plain) {
    return channel -> {
      TlsChannel tls = new TlsChannel(channel, trust);
      channel.inboundPipeline().addLast(tls.new Decrypter());
      plain.initChannel(channel);
      channel.outboundPipeline().addLast(tls.new Encrypter());
      open.add(tls);
      channel.addCloseListener(
          closed -> {
            open.remove(tls);
            // The socket is released only when both selectors wake, which can take five seconds.
            for (Object pipeline : List.of(closed.inboundPipeline(), closed.outboundPipeline())) {
              NioThread owner = ((NioPipeline) pipeline).owner();
              if (owner != null) {
                owner.getSelector().wakeup();
              }
            }
          });
      List<TlsChannel> strangers = open.stream().filter(each -> each.key() == null).toList();
      if (strangers.size() > STRANGERS) {
        strangers.get(0).close();
      }
    };
  }

  void closeFormerMembers() {
    for (TlsChannel channel : open) {
      String key = channel.key();
      if (key != null && trust.member(key).isEmpty()) {
        channel.close();
      }
    }
  }

  /** Hazelcast would wait on a stalled handshake, or a dead route, and not try anew. */
  void closeSilent() {
    long since = System.nanoTime() - SILENCE.toNanos();
    Set<String> heard =
        open.stream()
            .filter(channel -> channel.heardAt() - since > 0)
            .map(TlsChannel::key)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    for (TlsChannel channel : open) {
      if (channel.heardAt() - since < 0 && !heard.contains(channel.key())) {
        channel.close();
      }
    }
  }
}
