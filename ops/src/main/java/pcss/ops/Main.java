package pcss.ops;

import java.util.ArrayList;
import java.util.List;
import pcss.client.cli.Pcss;
import pcss.client.cli.Terminal;
import picocli.CommandLine;

/** The entry point of every command. The launcher starts client commands at {@link Pcss}. */
public final class Main {
  private static final List<Class<?>> OTHER_COMMANDS =
      List.of(
          UserCommand.class,
          NodeCommand.class,
          DataCommands.FsckCommand.class,
          DataCommands.BackupCommand.class,
          DataCommands.ExportCommand.class,
          BenchCommand.class,
          PlanCommand.class,
          SimCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] args) {
    System.exit(commandLine(Terminal.system(), args).execute(args));
  }

  /** Set up for {@code args}, or without any for all commands. */
  public static CommandLine commandLine(Terminal terminal, String... args) {
    List<Class<?>> commands = new ArrayList<>(List.of(ServeCommand.class));
    commands.addAll(Pcss.CLIENT_COMMANDS);
    commands.addAll(OTHER_COMMANDS);
    boolean needsAll = args.length > 0 && args[0].equals(CompletionCommand.NAME);
    return Pcss.commandLine(terminal, commands, needsAll ? new String[0] : args);
  }
}
