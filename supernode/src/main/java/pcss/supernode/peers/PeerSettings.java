package pcss.supernode.peers;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.caching.maygh.Allowance;

/** What a node asks of the browsers that connect to it, and offers them. */
public record PeerSettings(Allowance allowance, List<IceServer> iceServers) {
  public static final PeerSettings DEFAULT =
      new PeerSettings(new Allowance(2, 1L << 30), List.of());

  /** The time for which a browser counts its bytes. */
  static final Duration PERIOD = Duration.ofDays(1);

  /** A STUN or TURN server, as WebRTC takes it. */
  public record IceServer(String urls, @Nullable String username, @Nullable String credential) {}
}
