package pcss.supernode.cluster;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;

/** TLS clients for testing whom a cluster port lets in. */
public final class Strangers {
  private Strangers() {}

  /** Trusts a seat's cluster, and shows these keys. */
  public static SSLContext showing(TestCluster.Seat trusted, KeyManager... keys)
      throws GeneralSecurityException {
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys, new TrustManager[] {trusted.trust().trustManager()}, null);
    return tls;
  }

  /** Whether a greeting gets any answer. Throws if the server neither answers nor hangs up. */
  public static boolean isAnswered(
      SSLContext tls, String protocol, InetSocketAddress server, byte[] greeting)
      throws IOException {
    try (SSLSocket socket =
        (SSLSocket) tls.getSocketFactory().createSocket(server.getAddress(), server.getPort())) {
      socket.setSoTimeout(20_000);
      socket.setEnabledProtocols(new String[] {protocol});
      try {
        socket.getOutputStream().write(greeting);
        return socket.getInputStream().read() >= 0;
      } catch (SocketTimeoutException e) {
        throw e;
      } catch (IOException refused) {
        return false;
      }
    }
  }
}
