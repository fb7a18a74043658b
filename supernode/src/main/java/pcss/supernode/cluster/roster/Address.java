package pcss.supernode.cluster.roster;

import com.google.common.net.HostAndPort;
import java.net.InetSocketAddress;

/** A host and the first of a node's cluster ports. */
public record Address(String host, int port) {
  /** What listens, and how far above the first port. */
  public enum Service {
    CALLS(0),
    JOURNAL(1),
    PRESENCE(2),
    REFERENCES(3);

    private final int offset;

    Service(int offset) {
      this.offset = offset;
    }
  }

  public int port(Service service) {
    return port + service.offset;
  }

  /** As {@code host:port}, with an IPv6 address in brackets. */
  public String of(Service service) {
    return HostAndPort.fromParts(host, port(service)).toString();
  }

  /** Looks the host up. */
  public InetSocketAddress socket(Service service) {
    return new InetSocketAddress(host, port(service));
  }

  @Override
  public String toString() {
    return of(Service.CALLS);
  }
}
