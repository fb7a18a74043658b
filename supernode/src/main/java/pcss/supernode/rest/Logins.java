package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import pcss.supernode.accounts.Authenticator;
import pcss.supernode.accounts.Login;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;

/** Turns an Authorization header into a {@link Caller}. */
final class Logins {
  private static final String BASIC = "Basic ";
  private static final String BEARER = "Bearer ";

  private final Storage storage;
  private final Authenticator authenticator;

  Logins(Storage storage, Authenticator authenticator) {
    this.storage = storage;
    this.authenticator = authenticator;
  }

  static Problem refusal(String detail) {
    return new Problem(401, detail)
        .with("WWW-Authenticate", "Basic realm=\"pcss\", charset=\"UTF-8\"");
  }

  Caller require(Request request) throws VfsException {
    String header =
        Objects.requireNonNullElse(request.getHeaders().get(HttpHeader.AUTHORIZATION), "");
    InetAddress from =
        ((InetSocketAddress) request.getConnectionMetaData().getRemoteSocketAddress()).getAddress();
    Login login;
    if (hasScheme(header, BEARER)) {
      login =
          authenticator
              .token(header.substring(BEARER.length()).strip(), from)
              .orElseThrow(() -> refusal("The token is unknown or revoked."));
    } else {
      // A browser adds a saved password by itself, whichever page asks. It never adds a token.
      Browsers.requireSameOrigin(request);
      if (!hasScheme(header, BASIC)) {
        throw refusal("Log in with HTTP Basic or a Bearer token.");
      }
      login = basic(header.substring(BASIC.length()).strip(), from);
    }
    return new Caller(login, storage.drive(login.user().driveId()), from);
  }

  private Login basic(String base64, InetAddress from) {
    String pair = decode(base64);
    int colon = pair.indexOf(':');
    if (colon < 0) {
      throw refusal("The Basic credentials have no colon after the user name.");
    }
    return authenticator
        .password(pair.substring(0, colon), pair.substring(colon + 1), from)
        .orElseThrow(() -> refusal("The user name or password is wrong."));
  }

  private static String decode(String base64) {
    try {
      byte[] bytes = Base64.getDecoder().decode(base64);
      String text = new String(bytes, UTF_8);
      // Python's requests, among others, sends Latin-1 whatever the challenge says.
      return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, ISO_8859_1);
    } catch (IllegalArgumentException e) {
      throw refusal("The Basic credentials are not Base64.");
    }
  }

  private static boolean hasScheme(String header, String scheme) {
    return header.regionMatches(true, 0, scheme, 0, scheme.length());
  }
}
