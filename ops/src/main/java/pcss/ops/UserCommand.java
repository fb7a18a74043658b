package pcss.ops;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import pcss.client.cli.Output;
import pcss.client.cli.Sizes;
import pcss.client.wire.Json;
import pcss.client.wire.Urls;
import pcss.supernode.accounts.Accounts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "user",
    description = "Administer users.",
    footer = {"", "Run these on a node's machine, or elsewhere after pcss login as an admin."},
    subcommands = {
      UserCommand.Add.class,
      UserCommand.ListUsers.class,
      UserCommand.Change.class,
      UserCommand.Remove.class,
      ResetPasswordCommand.class
    })
final class UserCommand {
  private static final String QUOTA = "quotaBytes";

  static String route(String name) throws IOException {
    if (name.isEmpty()) {
      throw new IOException("The user's name is empty.");
    }
    return "/users/" + Urls.encode(name);
  }

  /** A command that asks a running node. */
  abstract static class Remote implements Callable<Integer> {
    @Mixin private final DataOption data = new DataOption();
    @Mixin final Output output = new Output();

    final AdminClient node() throws IOException {
      return AdminClient.of(data, output.terminal());
    }
  }

  @Command(name = "add", description = "Add a user, and print a generated password.")
  static final class Add extends Remote {
    @Parameters(paramLabel = "NAME", description = "The user.")
    private String name = "";

    @Option(names = "--admin", description = "Let the user administer the service.")
    private boolean admin;

    @Option(
        names = "--quota",
        paramLabel = "SIZE",
        converter = Sizes.class,
        description = "Such as 50GB (default: none).")
    private @Nullable Long quota;

    @Option(
        names = "--password-stdin",
        description = "Read the password from standard input instead of generating one.")
    private boolean fromStdin;

    @Override
    public Integer call() throws IOException {
      String password = fromStdin ? output.terminal().readLine() : Accounts.generatePassword();
      ObjectNode body =
          Json.object().put("name", name).put("password", password).put("admin", admin);
      JsonNode user = node().call("POST", "/users", body.put(QUOTA, quota));
      output.line(
          "Added " + name + (fromStdin ? "." : ". Shown only this once, the password: " + password),
          json -> json.put("password", fromStdin ? null : password).setAll((ObjectNode) user));
      return 0;
    }
  }

  @Command(name = "list", description = "Show the users, and what they store.")
  static final class ListUsers extends Remote {
    @Override
    public Integer call() throws IOException {
      AdminClient node = node();
      List<JsonNode> users = new ArrayList<>();
      for (String query = ""; query != null; ) {
        JsonNode page = node.call("GET", "/users" + query, null);
        page.path("items").forEach(users::add);
        query =
            page.hasNonNull("next") ? "?cursor=" + Urls.encode(page.get("next").asText()) : null;
      }
      output.print(table(users), json -> json.putArray("items").addAll(users));
      return 0;
    }
  }

  @Command(
      name = "change",
      description = "Change a user's quota, role or state.",
      sortOptions = false)
  static final class Change extends Remote {
    @Parameters(paramLabel = "NAME", description = "The user.")
    private String name = "";

    @Option(
        names = "--quota",
        paramLabel = "SIZE",
        converter = Sizes.class,
        description = "Such as 50GB.")
    private @Nullable Long quota;

    @Option(names = "--no-quota", description = "Lift the quota.")
    private boolean noQuota;

    @Option(names = "--admin", negatable = true, description = "Make or unmake an admin.")
    private @Nullable Boolean admin;

    @Option(names = "--disable", description = "Lock the user out, and keep the files.")
    private boolean disable;

    @Option(names = "--enable", description = "Let the user in again.")
    private boolean enable;

    @Override
    public Integer call() throws IOException {
      if ((enable && disable) || (noQuota && quota != null)) {
        throw new IOException("These options contradict each other.");
      }
      ObjectNode body = Json.object();
      if (noQuota || quota != null) {
        body.put(QUOTA, quota);
      }
      if (admin != null) {
        body.put("admin", admin);
      }
      if (enable || disable) {
        body.put("disabled", disable);
      }
      if (body.isEmpty()) {
        throw new IOException("Say what to change; see pcss user change --help.");
      }
      JsonNode user = node().call("PATCH", route(name), body);
      output.print(table(List.of(user)), json -> json.setAll((ObjectNode) user));
      return 0;
    }
  }

  @Command(name = "remove", description = "Delete a user and all their files, for good.")
  static final class Remove extends Remote {
    @Parameters(paramLabel = "NAME", description = "The user.")
    private String name = "";

    @Option(names = "--force", description = "Even if the user has files.")
    private boolean force;

    @Override
    public Integer call() throws IOException {
      AdminClient node = node();
      long used = node.call("GET", route(name), null).path("usedBytes").asLong();
      if (used > 0 && !force) {
        throw new IOException(
            name + " has " + Sizes.text(used) + " of files; add --force to delete them for good.");
      }
      node.call("DELETE", route(name), null);
      output.line(name + " is removed.", json -> json.put("name", name).put("removed", true));
      return 0;
    }
  }

  private static String table(List<JsonNode> users) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("NAME", "ROLE", "USED", "QUOTA"));
    for (JsonNode user : users) {
      rows.add(
          List.of(
              user.path("name").asText(),
              (user.path("admin").asBoolean() ? "admin" : "user")
                  + (user.path("disabled").asBoolean() ? ", disabled" : ""),
              Sizes.text(user.path("usedBytes").asLong()),
              user.hasNonNull(QUOTA) ? Sizes.text(user.get(QUOTA).asLong()) : "none"));
    }
    return Output.table(rows);
  }
}
