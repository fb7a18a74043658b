package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * The web app's page at "/", its files under /app, and its libraries' under /lib. All come from the
 * class path, and stay in memory once asked for.
 */
final class WebApp {
  private static final String PAGE = "/app/index.html";

  /** The page names its files below this, so browsers can keep them until the node restarts. */
  private static final String STAMPED = "/app/~" + UUID.randomUUID() + "/";

  /** Another node's page, or one from before a restart, has another stamp. */
  private static final Pattern ANY_STAMP = Pattern.compile("^/app/~[\\w-]+/");

  /** No segment starts with a dot and nothing is decoded, so no path leaves its root. */
  private static final Pattern FILE =
      Pattern.compile("/(app|lib(?=/webjars/|/_static/))((?:/\\w[\\w.-]*){1,12}\\.(\\w+))");

  private static final Map<String, String> ROOTS =
      Map.of("app", "/pcss/supernode/web", "lib", "/META-INF/resources");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html;charset=utf-8",
          "css", "text/css;charset=utf-8",
          "js", "text/javascript;charset=utf-8",
          "mjs", "text/javascript;charset=utf-8",
          "svg", "image/svg+xml",
          "ttf", "font/ttf",
          "pfb", "application/octet-stream",
          "bcmap", "application/octet-stream");
  private static final Pattern IMPORT_MAP =
      Pattern.compile("<script type=\"importmap\">(.*?)</script>", Pattern.DOTALL);

  private final Map<String, Asset> assets = new ConcurrentHashMap<>();
  private final Asset page = find(PAGE).orElseThrow();
  private final String policy = policy(new String(page.plain, UTF_8));

  private final Supplier<List<String>> otherNodes;

  /** {@code otherNodes} gives the origins from which the player may fetch too. */
  WebApp(Supplier<List<String>> otherNodes) {
    this.otherNodes = otherNodes;
  }

  /** One file, ready to send. */
  static final class Asset {
    private final String type;
    private final byte[] plain;
    private final byte[] gzipped;
    private final String etag;

    private Asset(String type, byte[] plain) throws IOException {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(packed)) {
        out.write(plain);
      }
      this.type = type;
      this.plain = plain;
      this.gzipped = packed.toByteArray();
      this.etag = sha256(plain);
    }
  }

  /** The file at this undecoded URL path, if it is one of the app's. */
  Optional<Asset> find(String path) {
    String file = path.equals("/") ? PAGE : ANY_STAMP.matcher(path).replaceFirst("/app/");
    return Optional.ofNullable(assets.computeIfAbsent(file, WebApp::load));
  }

  /** The landing page of a share link. Its script asks /s/{id}/info what to show. */
  void sendSharePage(int status, Exchange exchange) {
    send(status, page, exchange);
  }

  void send(int status, Asset asset, Exchange exchange) {
    Request request = exchange.request();
    HttpFields.Mutable headers = exchange.response().getHeaders();
    // On scripts too, because a worker runs under the policy of its own response.
    headers.put(
        "Content-Security-Policy", (policy + " " + String.join(" ", otherNodes.get())).strip());
    headers.put("Referrer-Policy", "same-origin");
    headers.put(HttpHeader.VARY, "Accept-Encoding");
    String path = request.getHttpURI().getPath();
    boolean versioned = path.startsWith("/lib/") || path.startsWith(STAMPED);
    headers.put(HttpHeader.CACHE_CONTROL, versioned ? "max-age=31536000, immutable" : "no-cache");
    boolean gzip = request.getHeaders().getQualityCSV(HttpHeader.ACCEPT_ENCODING).contains("gzip");
    byte[] body = gzip ? asset.gzipped : asset.plain;
    if (status == 200) {
      // Weak, since it stands for both encodings.
      headers.put(HttpHeader.ETAG, "W/" + Conditions.quote(asset.etag));
      if (new Conditions(request.getHeaders()).isCachedByCaller(asset.etag)) {
        headers.put(HttpHeader.CONTENT_LENGTH, body.length);
        exchange.sendEmpty(304);
        return;
      }
    }
    if (gzip) {
      headers.put(HttpHeader.CONTENT_ENCODING, "gzip");
    }
    Replies.send(exchange.response(), status, asset.type, body, exchange.callback());
  }

  private static @Nullable Asset load(String path) {
    Matcher file = FILE.matcher(path);
    String type = file.matches() ? TYPES.get(file.group(3)) : null;
    if (type == null) {
      return null;
    }
    String resource = requireNonNull(ROOTS.get(file.group(1))) + file.group(2);
    try (InputStream in = WebApp.class.getResourceAsStream(resource)) {
      if (in == null) {
        return null;
      }
      byte[] bytes = in.readAllBytes();
      if (path.equals(PAGE)) {
        bytes = new String(bytes, UTF_8).replace("/app/", STAMPED).getBytes(UTF_8);
      }
      return new Asset(type, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Allows only this origin, and of inline code only the page's import map. It ends in the list
   * that other nodes join.
   */
  private static String policy(String page) {
    String importMap = IMPORT_MAP.matcher(page).results().findFirst().orElseThrow().group(1);
    return String.join(
        "; ",
        "default-src 'none'",
        // A browser hashes the text after it has normalized line ends.
        "script-src 'self' 'sha256-" + sha256(importMap.replace("\r", "").getBytes(UTF_8)) + "'",
        "worker-src 'self'",
        "style-src 'self'",
        "font-src 'self'",
        "img-src 'self' blob:",
        "media-src 'self' blob:",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
        "connect-src 'self'");
  }

  private static String sha256(byte[] bytes) {
    return Base64.getEncoder().encodeToString(Hashing.sha256().hashBytes(bytes).asBytes());
  }
}
