package pcss.supernode.node;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.Locale;

/** Where one protocol listens, and the words for why it cannot. */
record Endpoint(String protocol, InetSocketAddress address) {
  /** Starts to listen on an address. */
  interface Listener<T> {
    T listen(InetSocketAddress address) throws IOException;
  }

  static Endpoint of(String protocol, String host, int port) throws IOException {
    if (port < 0 || port > 65_535) {
      throw new IOException("The " + protocol + " port must be from 0 to 65535, not " + port + ".");
    }
    if (host.isBlank()) {
      throw new IOException("The address to bind is empty.");
    }
    try {
      InetAddress found = InetAddress.getAllByName(host)[0];
      // Named as it was typed, since Java would show ::1 as 0:0:0:0:0:0:0:1.
      InetAddress named =
          host.contains("%") ? found : InetAddress.getByAddress(host, found.getAddress());
      return new Endpoint(protocol, new InetSocketAddress(named, port));
    } catch (UnknownHostException e) {
      throw new IOException("Cannot bind " + host + ": it is not an address or a known name.", e);
    }
  }

  <T> T open(Listener<T> listener) throws IOException {
    try {
      return listener.listen(address);
    } catch (IOException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof SocketException && cause.getCause() == null) {
          throw new IOException(explain(String.valueOf(cause.getMessage())), e);
        }
      }
      throw e;
    }
  }

  private String explain(String cause) {
    String port = "The " + protocol + " port " + address.getPort();
    String flag = "--" + protocol.toLowerCase(Locale.ROOT) + "-port";
    return cause.contains("in use")
        ? port + " is already in use; stop what uses it, or choose another with " + flag + "."
        : port + " cannot be opened on " + address.getHostString() + ": " + cause + ".";
  }

  /** A host for people to type. For "every address", it is one that other machines can reach. */
  String hostToShow() throws SocketException {
    if (!address.getAddress().isAnyLocalAddress()) {
      return address.getHostString();
    }
    return NetworkInterface.networkInterfaces()
        .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
        .flatMap(NetworkInterface::inetAddresses)
        .filter(a -> a instanceof Inet4Address && !a.isLoopbackAddress() && !a.isLinkLocalAddress())
        .map(InetAddress::getHostAddress)
        .findFirst()
        .orElse("127.0.0.1");
  }
}
