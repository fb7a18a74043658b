package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point. A command fails by throwing an IOException whose message is one sentence. */
@Command(
    name = "pcss",
    description = "Personal Content Storage Service: your files over SFTP and HTTP.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.JarVersion.class,
    subcommands = {
      ServeCommand.class,
      UserCommand.class,
      NodeCommand.class,
      DataCommands.FsckCommand.class,
      DataCommands.BackupCommand.class,
      DataCommands.ExportCommand.class,
      BenchCommand.class,
      PlanCommand.class,
      SimCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Whatever the locale says, names are UTF-8.
    System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setOut(new PrintWriter(System.out, true, UTF_8))
        .setErr(new PrintWriter(System.err, true, UTF_8))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::refuse)
        .setExecutionExceptionHandler(Main::fail);
  }

  private static int refuse(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      String help = command.getCommandSpec().qualifiedName() + " --help";
      command.getErr().println(oneLine(mistake.getMessage() + "; see " + help + "."));
    }
    return CommandLine.ExitCode.USAGE;
  }

  private static int fail(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (!(failure instanceof IOException)) {
      throw failure; // A bug, whose stack trace is wanted.
    }
    command.getErr().println(oneLine(String.valueOf(failure.getMessage())));
    return CommandLine.ExitCode.SOFTWARE;
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** The version in the jar's manifest. */
  static final class JarVersion implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"pcss " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
