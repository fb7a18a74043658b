package pcss.client.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.core5.http.impl.EnglishReasonPhraseCatalog;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssException;
import pcss.client.wire.Json;

/**
 * Serves the files of shares on loopback, under the same paths as a node. Every request is put to a
 * node with the caller's own credential, so the gateway opens nothing that the node would not. What
 * is in no share with peer delivery is redirected to the node.
 */
final class Gateway implements Closeable {
  private static final Pattern FILE =
      Pattern.compile(
          "(?:/api/v1|/s/(\\w{1,64}))/files(/.*)|/s/(\\w{1,64})/download", Pattern.DOTALL);
  private static final int REQUESTS = 64;
  private static final int MAX_CALLERS = 64;

  /** The peer's state as JSON. */
  interface Status {
    JsonNode get() throws IOException;
  }

  private record Caller(@Nullable String link, @Nullable String authorization) {}

  final String secret = UUID.randomUUID().toString();
  private final PeerSettings settings;
  private final Reader reader;
  private final HttpServer server;
  private final ThreadPoolExecutor workers =
      new ThreadPoolExecutor(
          REQUESTS,
          REQUESTS,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          Threads.named("http"));

  /** Kept for their connections. */
  private final Map<Caller, Origin> origins = new LinkedHashMap<>(16, 0.75f, true);

  Gateway(PeerSettings settings, Reader reader) throws IOException {
    this.settings = settings;
    this.reader = reader;
    // Or each small answer would wait for the client's delayed acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server =
          HttpServer.create(
              new InetSocketAddress(
                  InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), settings.httpPort()),
              0);
    } catch (BindException e) {
      throw new IOException(
          "Port " + settings.httpPort() + " is taken; choose another with --http-port.", e);
    }
    workers.allowCoreThreadTimeOut(true);
    server.setExecutor(workers);
  }

  void start(Status status) {
    server.createContext("/", exchange -> handle(exchange, status));
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** An exception cuts the connection, so that no client takes a part for the whole. */
  private void handle(HttpExchange exchange, Status status) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Content-Security-Policy", "sandbox; default-src 'none'; frame-ancestors 'none'");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Cache-Control", "private, no-cache");
    try {
      route(exchange, status);
    } catch (IOException e) {
      if (exchange.getResponseCode() >= 0) {
        throw e;
      }
      Refusal refusal = Refusal.of(e);
      if (refusal.status == 401) {
        headers.set("WWW-Authenticate", "Basic realm=\"pcss\", charset=\"UTF-8\"");
      }
      ObjectNode problem = Json.object().put("type", "about:blank").put("status", refusal.status);
      problem.put("title", EnglishReasonPhraseCatalog.INSTANCE.getReason(refusal.status, null));
      problem.put("detail", refusal.getMessage());
      send(exchange, refusal.status, "application/problem+json", problem);
    }
    exchange.close();
  }

  private void route(HttpExchange exchange, Status status) throws IOException {
    if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      throw new Refusal(405, "The gateway only reads; send changes to a node.");
    }
    String path = requireNonNullElse(exchange.getRequestURI().getPath(), "");
    String authorization = exchange.getRequestHeaders().getFirst("Authorization");
    Matcher file = FILE.matcher(path);
    if (path.equals("/healthz")) {
      send(exchange, 200, "application/json", Json.object().put("status", "ok"));
    } else if (path.equals("/api/v1/peer")) {
      byte[] given = String.valueOf(authorization).getBytes(UTF_8);
      if (!MessageDigest.isEqual(given, ("Bearer " + secret).getBytes(UTF_8))) {
        throw new Refusal(403, "Only pcss peer status may ask for this.");
      }
      send(exchange, 200, "application/json", status.get());
    } else if (!file.matches() || exchange.getRequestURI().getRawQuery() != null) {
      redirect(exchange);
    } else {
      String link = file.group(1) != null ? file.group(1) : file.group(3);
      serve(exchange, originOf(new Caller(link, authorization)), file.group(2));
    }
  }

  /** Without a path, it is a link's own file. */
  private void serve(HttpExchange exchange, Origin origin, @Nullable String named)
      throws IOException {
    FileAnswer answer = new FileAnswer(exchange, reader);
    Reader.Source source;
    try {
      String path = named != null ? named : origin.top();
      source = new Reader.Source(origin, path, answer.list(origin, path));
    } catch (PcssException e) {
      if (e.reason() != PcssException.Reason.NOT_FOUND
          && e.reason() != PcssException.Reason.CONFLICT) {
        throw e;
      }
      redirect(exchange);
      return;
    }
    answer.send(source);
  }

  private synchronized Origin originOf(Caller caller) throws IOException {
    Origin origin = origins.get(caller);
    if (origin == null) {
      try {
        origin = Origin.of(settings, caller.link, caller.authorization);
      } catch (IllegalArgumentException e) {
        throw new Refusal(401, "Send a user name and password, or a token.");
      }
      origins.put(caller, origin);
      if (origins.size() > MAX_CALLERS) {
        origins.remove(origins.keySet().iterator().next());
      }
    }
    return origin;
  }

  private void redirect(HttpExchange exchange) throws IOException {
    URI asked = exchange.getRequestURI();
    String query = asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery();
    exchange
        .getResponseHeaders()
        .set("Location", settings.urls().get(0) + asked.getRawPath() + query);
    exchange.sendResponseHeaders(307, -1);
  }

  private static void send(HttpExchange exchange, int status, String type, JsonNode json)
      throws IOException {
    byte[] body = Json.write(json).getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public synchronized void close() {
    server.stop(0);
    workers.shutdownNow();
    origins.values().forEach(origin -> origin.client().close());
  }
}
