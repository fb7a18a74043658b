package pcss.supernode.rest;

import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.server.Request;
import pcss.supernode.accounts.BrowserSessions;

/** The cookies that stand for a password. No script can read them, and no other site sends them. */
final class Cookies {
  static final String SESSION = "pcss_session";
  static final String LINK = "pcss_link";

  private Cookies() {}

  static List<String> values(Request request, String name) {
    return Request.getCookies(request).stream()
        .filter(cookie -> cookie.getName().equals(name))
        .map(HttpCookie::getValue)
        .toList();
  }

  /** The value of a Set-Cookie header. A lifetime of zero deletes the cookie. */
  static String set(String origin, String name, String value, String path, Duration lifetime) {
    return "%s=%s; Path=%s; Max-Age=%s; HttpOnly; SameSite=Strict%s"
        .formatted(
            name, value, path, lifetime.toSeconds(), origin.startsWith("https:") ? "; Secure" : "");
  }

  static String session(String origin, String secret) {
    Duration lifetime = secret.isEmpty() ? Duration.ZERO : BrowserSessions.LIFETIME;
    return set(origin, SESSION, secret, FrontHandler.API, lifetime);
  }
}
