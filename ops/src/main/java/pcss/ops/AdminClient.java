package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.trust.Trust;
import pcss.supernode.node.LocalAccess;

/** Calls a running node's admin routes. A refusal becomes an exception with the node's sentence. */
final class AdminClient {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String url;
  private final String authorization;
  private final @Nullable String certificate;

  private AdminClient(String url, String authorization, @Nullable String certificate) {
    this.url = url.replaceFirst("/+$", "");
    this.authorization = authorization;
    this.certificate = certificate;
  }

  /**
   * The node that serves {@code --data}; without that option, the one at PCSS_URL, if it is set.
   */
  static AdminClient of(DataOption data) throws IOException {
    Map<String, String> environment = System.getenv();
    String url = environment.getOrDefault("PCSS_URL", "");
    if (data.isGiven() || url.isEmpty()) {
      Path directory = data.directory();
      return local(directory)
          .orElseThrow(
              () ->
                  new IOException(
                      "No node is serving "
                          + directory
                          + "; start it, name its folder with --data, or set PCSS_URL."));
    }
    String token = environment.getOrDefault("PCSS_TOKEN", "");
    String user = environment.get("PCSS_USER");
    String password = environment.get("PCSS_PASSWORD");
    if (!token.isEmpty()) {
      return new AdminClient(url, "Bearer " + token, null);
    }
    if (user == null || password == null) {
      throw new IOException("With PCSS_URL, set PCSS_TOKEN, or PCSS_USER and PCSS_PASSWORD.");
    }
    String pair = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    return new AdminClient(url, "Basic " + pair, null);
  }

  /** The node that serves a directory on this machine. */
  static Optional<AdminClient> local(Path directory) throws IOException {
    return LocalAccess.of(directory)
        .map(at -> new AdminClient(at.url(), "Bearer " + at.token(), at.certificate()));
  }

  static String segment(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  @CanIgnoreReturnValue
  JsonNode call(String method, String route, Map<String, Object> body) throws IOException {
    HttpResponse<byte[]> response;
    try {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(url + "/api/v1" + route))
              .header("Authorization", authorization)
              .timeout(Duration.ofMinutes(2))
              .method(
                  method,
                  body.isEmpty()
                      ? HttpRequest.BodyPublishers.noBody()
                      : HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)))
              .build();
      response = http().send(request, HttpResponse.BodyHandlers.ofByteArray());
    } catch (IllegalArgumentException e) {
      throw new IOException("PCSS_URL must be like http://host:8080, and PCSS_TOKEN one word.", e);
    } catch (IOException | GeneralSecurityException e) {
      String cause = requireNonNullElse(e.getMessage(), "is it running?");
      throw new IOException("The node at " + url + " does not answer (" + cause + ").", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted.");
    }
    String unexpected = url + " answered " + response.statusCode() + ", and not as pcss does.";
    JsonNode json;
    try {
      json = JSON.readTree(response.body());
    } catch (IOException e) {
      throw new IOException(unexpected, e);
    }
    if (response.statusCode() >= 300) {
      throw new IOException(json.path("detail").asText(unexpected));
    }
    return json;
  }

  private HttpClient http() throws GeneralSecurityException {
    HttpClient.Builder http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10));
    if (certificate != null) {
      http.sslContext(Trust.pinning(Base64.getDecoder().decode(certificate)));
    }
    return http.build();
  }
}
