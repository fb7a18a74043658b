package pcss.ops;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import pcss.client.cli.Output;
import pcss.client.logins.Logins;
import pcss.client.wire.Json;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.UserChange;
import pcss.vfs.Retention;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reset-password",
    description = "Give a user a new password. In a cluster, the node must be running.",
    footer = {"", "On a machine with no data directory, it uses PCSS_URL or the stored login."})
final class ResetPasswordCommand implements Callable<Integer> {
  /** Resetting a password is no occasion to trim history that the server was set to keep. */
  private static final Retention KEEP_ALL =
      new Retention(Duration.ofDays(36_500), OptionalLong.of(Long.MAX_VALUE), Integer.MAX_VALUE);

  @Parameters(paramLabel = "NAME", description = "The user.")
  private String name = "";

  @Option(
      names = "--password-stdin",
      description = "Read the password from standard input instead of generating one.")
  private boolean fromStdin;

  @Mixin private final DataOption data = new DataOption();
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Path directory = isRemote() ? null : data.existingDirectory();
    String password = fromStdin ? output.terminal().readLine() : Accounts.generatePassword();
    boolean disabled =
        directory == null
            ? change(AdminClient.of(data, output.terminal()), password)
            : change(directory, password);
    output.line(
        fromStdin
            ? "The password of " + name + " is changed."
            : "The new password of " + name + ": " + password,
        json ->
            json.put("user", name)
                .put("password", fromStdin ? null : password)
                .put("disabled", disabled));
    if (disabled) {
      output.note(name + " is disabled, and cannot log in until an admin undoes that.");
    }
    return 0;
  }

  private boolean isRemote() throws IOException {
    Logins logins = output.terminal().logins();
    return !data.isGiven()
        && !Storage.exists(data.directory())
        && !(logins.givenUrls().isEmpty() && logins.stored().isEmpty());
  }

  /** Returns whether the user is disabled. */
  private boolean change(Path directory, String password) throws IOException {
    try (Storage storage = Storage.open(directory, KEEP_ALL, Clock.systemUTC())) {
      return Accounts.open(storage).change(name, UserChange.ofPassword(password)).disabled();
    } catch (VfsException perhapsServed) {
      return change(AdminClient.local(directory).orElseThrow(() -> perhapsServed), password);
    }
  }

  private boolean change(AdminClient node, String password) throws IOException {
    return node.call("PATCH", UserCommand.route(name), Json.object().put("password", password))
        .path("disabled")
        .asBoolean();
  }
}
