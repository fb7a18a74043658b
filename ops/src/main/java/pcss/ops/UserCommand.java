package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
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
    name = "user",
    description = "Administer users.",
    subcommands = UserCommand.ResetPassword.class)
final class UserCommand {
  @Command(
      name = "reset-password",
      description = "Give a user a new password. In a cluster, the node must be running.")
  static final class ResetPassword implements Callable<Integer> {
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
      Path directory = data.existingDirectory();
      String password = fromStdin ? readLine() : Accounts.generatePassword();
      boolean disabled = change(directory, password);
      output.print(
          fromStdin
              ? "The password of " + name + " is changed."
              : "The new password of " + name + ": " + password,
          json ->
              json.put("user", name)
                  .put("password", fromStdin ? null : password)
                  .put("disabled", disabled));
      if (disabled) {
        System.err.println(name + " is disabled, and cannot log in until an admin undoes that.");
      }
      return 0;
    }

    /** Returns whether the user is disabled. */
    private boolean change(Path directory, String password) throws IOException {
      try (Storage storage = Storage.open(directory, KEEP_ALL, Clock.systemUTC())) {
        return Accounts.open(storage).change(name, UserChange.ofPassword(password)).disabled();
      } catch (VfsException perhapsServed) {
        return AdminClient.local(directory)
            .orElseThrow(() -> perhapsServed)
            .call("PATCH", "/users/" + AdminClient.segment(name), Map.of("password", password))
            .path("disabled")
            .asBoolean();
      }
    }

    private static String readLine() throws IOException {
      String line = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
      return line == null ? "" : line;
    }
  }
}
