package pcss.client.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssClient;
import pcss.client.logins.Certificates;
import pcss.client.logins.Login;
import pcss.client.logins.Logins;
import pcss.client.wire.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "login",
    description = "Log in, and store a token for the other commands.",
    sortOptions = false,
    footer = {
      "",
      "Scripts can instead set PCSS_URL with PCSS_TOKEN, or with PCSS_USER and PCSS_PASSWORD."
    })
final class LoginCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "URL",
      description = "A node, such as http://host:8080, or several of one cluster.")
  private List<String> given = new ArrayList<>();

  @Option(
      names = {"-u", "--user"},
      paramLabel = "NAME",
      description = "The user.")
  private @Nullable String user;

  @Option(names = "--password-stdin", description = "Read the password from standard input.")
  private boolean fromStdin;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      description = "Trust this certificate, such as the server's self-signed one.")
  private @Nullable Path certificate;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Logins logins = output.terminal().logins();
    List<String> urls = given.isEmpty() ? logins.givenUrls() : Logins.urls(given);
    if (urls.isEmpty()) {
      throw new IOException("Name the server, as in pcss login http://host:8080.");
    }
    List<Login> kept = new ArrayList<>(logins.stored());
    Login proof = proof(logins, urls);
    try (PcssClient client = proof.client().build()) {
      String name = Json.read(client.call("GET", "/me", null)).path("name").asText();
      Login login = withToken(client, proof, name);
      List<Login> replaced =
          kept.stream()
              .filter(old -> name.equals(old.user()) && !Collections.disjoint(old.urls(), urls))
              .toList();
      kept.removeAll(replaced);
      kept.add(0, login);
      logins.store(kept);
      for (Login old : replaced) {
        if (!Objects.equals(old.token(), login.token())) {
          LogoutCommand.revokeToken(client, old);
        }
      }
      output.line(
          "Logged in as " + login + ".",
          json -> urls.forEach(json.put("user", name).putArray("urls")::add));
    }
    return 0;
  }

  private Login proof(Logins logins, List<String> urls) throws IOException {
    List<String> trusted =
        certificate == null ? logins.certificates(urls) : Certificates.read(certificate);
    Optional<String> token = logins.variable("PCSS_TOKEN");
    if (token.isPresent() && user == null && !fromStdin) {
      return Login.ofToken(urls, token.get().strip(), trusted);
    }
    Terminal terminal = output.terminal();
    String name =
        Optional.ofNullable(user)
            .or(() -> logins.variable("PCSS_USER"))
            .or(() -> terminal.ask("User", false).map(String::strip))
            .orElseThrow(() -> new IOException("Name the user with --user or PCSS_USER."));
    String password =
        fromStdin
            ? terminal.readLine()
            : logins
                .variable("PCSS_PASSWORD")
                .or(() -> terminal.ask("Password", true))
                .orElseThrow(
                    () ->
                        new IOException(
                            "Give the password with --password-stdin or PCSS_PASSWORD."));
    return Login.ofPassword(urls, name, password, trusted);
  }

  /** A token that the user brought is kept as it is; a password is traded for a new one. */
  private static Login withToken(PcssClient client, Login proof, String name) throws IOException {
    String token = proof.token();
    String id = null;
    if (token == null) {
      String body = Json.write(Json.object().put("name", "pcss login"));
      JsonNode made = Json.read(client.call("POST", "/me/tokens", body));
      token = made.path("token").asText();
      id = made.path("id").asText();
    }
    return new Login(proof.urls(), name, token, id, null, proof.certificates());
  }
}
