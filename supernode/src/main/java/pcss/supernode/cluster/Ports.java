package pcss.supernode.cluster;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import pcss.supernode.cluster.roster.Address;
import pcss.vfs.VfsException;

/**
 * Where a node listens for the others, and where they reach it.
 *
 * @param first the first port that it binds
 */
record Ports(InetAddress bind, int first, Address advertised) {
  /**
   * For a node that is not a member yet. The ports are free.
   *
   * @param hostIfAny what others use when this node listens on every address
   */
  static Ports fresh(ClusterSettings settings, String hostIfAny) throws IOException {
    int first = requireNonNullElse(settings.port(), ClusterSettings.DEFAULT_PORT);
    if (first != 0) {
      return of(settings, first, hostIfAny).requireFree();
    }
    for (int tries = 0; ; tries++) {
      // Below the range from which the kernel picks the ports of outgoing connections.
      Ports guess = of(settings, ThreadLocalRandom.current().nextInt(20_000, 32_000), hostIfAny);
      try {
        return guess.requireFree();
      } catch (IOException e) {
        if (tries == 100) {
          throw e;
        }
      }
    }
  }

  /** For a member, which may have been started with another address than it has. */
  static Ports again(ClusterSettings settings, Seat seat) {
    Integer given = settings.port();
    int first = given == null || given == 0 ? seat.port() : given;
    return of(settings, first, seat.self().address().host());
  }

  private static Ports of(ClusterSettings settings, int first, String hostIfAny) {
    Address told = settings.advertise();
    InetAddress bind = settings.bind();
    String host =
        told != null ? told.host() : bind.isAnyLocalAddress() ? hostIfAny : settings.shownHost();
    return new Ports(
        bind, first, new Address(host, told == null || told.port() == 0 ? first : told.port()));
  }

  InetSocketAddress socket(Address.Service service) {
    return new InetSocketAddress(bind, new Address("", first).port(service));
  }

  @CanIgnoreReturnValue
  Ports requireFree() throws IOException {
    for (Address.Service service : Address.Service.values()) {
      requireFree(service);
    }
    return this;
  }

  void requireFree(Address.Service service) throws IOException {
    int port = socket(service).getPort();
    try {
      new ServerSocket(port, 1, bind).close();
    } catch (IOException e) {
      throw new VfsException(
          VfsException.Reason.UNAVAILABLE,
          "The cluster port %d cannot be opened (%s); choose another five with --cluster-port."
              .formatted(port, e.getMessage()),
          e);
    }
  }
}
