package pcss.ops;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import pcss.client.cli.Output;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = CompletionCommand.NAME,
    description = "Print a script that lets the Tab key complete commands and options.",
    footer = {"", "In ~/.bashrc or ~/.zshrc: eval \"$(pcss completion)\""})
final class CompletionCommand implements Callable<Integer> {
  static final String NAME = "completion";

  @Parameters(
      paramLabel = "SHELL",
      arity = "0..1",
      description = "bash or zsh; one script serves both.")
  private String shell = "bash";

  @Spec private @Nullable CommandSpec command;
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    if (!shell.equals("bash") && !shell.equals("zsh")) {
      throw new IOException("There is completion for bash and zsh, and not for " + shell + ".");
    }
    // picocli turns off the shell's own completion of file names, which put and get need.
    String script =
        AutoComplete.bash("pcss", requireNonNull(command).root().commandLine())
            .replaceAll("(?m)^.*compopt \\+o default\n", "");
    output.print(script, json -> json.put("script", script));
    return 0;
  }
}
