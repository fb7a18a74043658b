package pcss.supernode.rest;

import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import pcss.supernode.accounts.BrowserSessions;

/** {@code /session}: a browser signs in and out. */
record SessionRoute(BrowserSessions sessions) {
  static final String PATH = FrontHandler.API + "/session";
  static final List<String> METHODS = List.of("POST", "DELETE");

  void serve(Exchange exchange) throws IOException {
    exchange.requireMethod(METHODS);
    Request request = exchange.request();
    Browsers.requireOwnScript(request);
    String secret = "";
    if (exchange.method().equals("POST")) {
      JsonBody body = JsonBody.read(Request.asInputStream(request), "name", "password");
      secret =
          sessions
              .begin(body.text("name"), body.text("password"), exchange.from())
              .orElseThrow(Logins::wrongPassword);
    }
    for (String earlier : Cookies.values(request, Cookies.SESSION)) {
      sessions.end(earlier);
    }
    exchange
        .response()
        .getHeaders()
        .add(HttpHeader.SET_COOKIE, Cookies.session(Browsers.origin(request), secret));
    exchange.sendEmpty(204);
  }
}
