package pcss.client.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.wire.RemotePaths;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that list and rearrange a drive. */
final class FileCommands {
  private FileCommands() {}

  @Command(name = "ls", description = "List a folder.")
  static final class ListEntries extends DriveCommand {
    @Parameters(paramLabel = "PATH", arity = "0..1", description = "A folder or file (default: /).")
    private String path = "/";

    @Option(
        names = {"-l", "--long"},
        description = "Also show sizes and times.")
    private boolean details;

    @Override
    void run(PcssClient drive) throws IOException {
      Entry top = drive.entry(path);
      output.list(top.isFolder() ? drive.list(path) : List.of(top), List.of(), this::row);
    }

    private List<String> row(Entry entry) {
      String name = entry.name() + (entry.isFolder() ? "/" : "");
      if (!details) {
        return List.of(name);
      }
      return List.of(
          entry.isFolder() ? "-" : Sizes.text(entry.size()),
          Times.text(entry.modified()),
          name
              + (entry.link() == null ? "" : " -> " + entry.link())
              + (entry.owner() == null ? "" : "  (shared by " + entry.owner() + ")"));
    }
  }

  /** What moving and copying share. */
  abstract static class Relocation extends DriveCommand {
    @Parameters(
        paramLabel = "FROM... TO",
        arity = "1..*",
        hideParamSyntax = true,
        description = "TO is the new path itself, unless it ends in /.")
    private List<String> paths = new ArrayList<>();

    @Option(
        names = {"-f", "--force"},
        description = "Replace a file that exists; it becomes a version.")
    boolean force;

    abstract Entry relocate(PcssClient drive, String from, String to) throws IOException;

    @Override
    final void run(PcssClient drive) throws IOException {
      for (var pair : Operands.of(paths).pairs(RemotePaths::name).entrySet()) {
        output.line("", relocate(drive, pair.getKey(), pair.getValue()));
      }
    }
  }

  @Command(name = "mv", description = "Move or rename files and folders.")
  static final class Move extends Relocation {
    @Override
    Entry relocate(PcssClient drive, String from, String to) throws IOException {
      return drive.move(from, to, force);
    }
  }

  @Command(name = "cp", description = "Copy files and whole folders, on the server.")
  static final class Copy extends Relocation {
    @Option(
        names = {"-r", "--recursive"},
        hidden = true)
    boolean outOfHabit;

    @Override
    Entry relocate(PcssClient drive, String from, String to) throws IOException {
      return drive.copy(from, to, force);
    }
  }

  @Command(name = "rm", description = "Move files and folders to the trash.")
  static final class Remove extends DriveCommand {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "What to remove.")
    private List<String> paths = new ArrayList<>();

    @Option(
        names = {"-r", "--recursive"},
        description = "Also folders that are not empty.")
    private boolean recursive;

    @Override
    void run(PcssClient drive) throws IOException {
      requireNamed(paths);
      for (String path : paths) {
        Entry entry = drive.entry(path);
        if (!recursive && entry.isFolder() && entry.link() == null && !drive.list(path).isEmpty()) {
          throw new IOException(
              entry.path() + " is not empty; add -r to remove all that it holds.");
        }
        drive.delete(path);
        output.line("", json -> json.put("path", entry.path()).put("removed", true));
      }
    }
  }

  @Command(name = "mkdir", description = "Make folders, and their parents.")
  static final class MakeFolder extends DriveCommand {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "It may exist already.")
    private List<String> paths = new ArrayList<>();

    @Option(
        names = {"-p", "--parents"},
        hidden = true)
    boolean outOfHabit;

    @Override
    void run(PcssClient drive) throws IOException {
      requireNamed(paths);
      for (String path : paths) {
        output.line("", drive.createFolder(path));
      }
    }
  }
}
