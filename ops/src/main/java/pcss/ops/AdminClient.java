package pcss.ops;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssClient;
import pcss.client.cli.Terminal;
import pcss.client.logins.Login;
import pcss.client.logins.Logins;
import pcss.client.wire.Json;
import pcss.supernode.node.LocalAccess;

/** Calls a running node's admin routes. A refusal becomes an exception with the node's sentence. */
final class AdminClient {
  private final Login login;

  private AdminClient(Login login) {
    this.login = login;
  }

  /**
   * The node that serves {@code --data}. Without that option: the one at PCSS_URL, else the one
   * that serves the default directory, else that of the stored login.
   */
  static AdminClient of(DataOption data, Terminal terminal) throws IOException {
    Logins logins = terminal.logins();
    if (data.isGiven() || logins.givenUrls().isEmpty()) {
      Path directory = data.directory();
      Optional<AdminClient> local = local(directory);
      if (local.isPresent()) {
        return local.get();
      }
      if (data.isGiven() || logins.stored().isEmpty()) {
        throw new IOException(
            "No node is serving "
                + directory
                + "; start it, name its folder with --data, run pcss login, or set PCSS_URL.");
      }
    }
    return new AdminClient(logins.current());
  }

  /** The node that serves a directory on this machine. */
  static Optional<AdminClient> local(Path directory) throws IOException {
    return LocalAccess.of(directory)
        .map(
            at ->
                Login.ofToken(
                    List.of(at.url()), at.token(), Stream.ofNullable(at.certificate()).toList()))
        .map(AdminClient::new);
  }

  /** Tries each node once: an admin wants to hear of an outage, not to wait it out. */
  @CanIgnoreReturnValue
  JsonNode call(String method, String route, @Nullable JsonNode body) throws IOException {
    try (PcssClient client = login.client().patience(Duration.ZERO).build()) {
      return Json.read(client.call(method, route, body == null ? null : Json.write(body)));
    }
  }
}
