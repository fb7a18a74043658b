package pcss.ops;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import pcss.client.cli.Output;
import pcss.supernode.cluster.OtherCopies;
import pcss.vfs.Problem;
import pcss.vfs.check.Backup;
import pcss.vfs.check.Export;
import pcss.vfs.check.Fsck;
import pcss.vfs.check.Report;
import pcss.vfs.replica.FarChunks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that read a data directory from outside, whether or not it is being served. */
final class DataCommands {
  private DataCommands() {}

  @Command(
      name = "fsck",
      description = "Check every file against its hashes, and name any that is damaged.")
  static final class FsckCommand implements Callable<Integer> {
    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      return show(output, "Checked", read(data, Fsck::run));
    }
  }

  @Command(
      name = "backup",
      description = "Copy one moment of the data directory, also while it is being served.",
      footer = {"", "Run it again to copy only what is new. To restore: pcss serve --data TARGET"})
  static final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "TARGET", description = "A new folder, or an earlier backup.")
    private Path target = Path.of("");

    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      return show(
          output, "Backed up", read(data, (from, far) -> Backup.run(from, named(target), far)));
    }
  }

  @Command(name = "export", description = "Write each user's drive as a folder of plain files.")
  static final class ExportCommand implements Callable<Integer> {
    @Parameters(paramLabel = "TARGET", description = "A new or empty folder.")
    private Path target = Path.of("");

    @Option(names = "--user", paramLabel = "NAME", description = "Export only this user's drive.")
    private @Nullable String user;

    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      return show(
          output,
          "Exported",
          read(data, (from, far) -> Export.run(from, named(target), user, far)));
    }
  }

  private interface Reading {
    Report run(Path directory, FarChunks far) throws IOException;
  }

  private static Report read(DataOption data, Reading reading) throws IOException {
    Path directory = data.existingDirectory();
    try (OtherCopies far = new OtherCopies(directory)) {
      return reading.run(directory, far);
    }
  }

  /** An unset shell variable must not stand for the current folder. */
  private static Path named(Path target) throws IOException {
    if (target.toString().isEmpty()) {
      throw new IOException("The name of the target folder is empty.");
    }
    return target;
  }

  private static int show(Output output, String verb, Report report) throws IOException {
    int count = report.problems().size();
    StringBuilder text = new StringBuilder();
    for (Problem problem : report.problems()) {
      text.append(problem.toString().replaceAll("\\p{Cc}", "?")).append('\n');
    }
    text.append(
        String.format(
            Locale.ROOT,
            "%s %,d file%s with %,d bytes%s",
            verb,
            report.files(),
            report.files() == 1 ? "" : "s",
            report.bytes(),
            count == 0 ? "; all is well." : "."));
    output.print(
        text.toString(),
        json -> {
          ArrayNode problems =
              json.put("files", report.files()).put("bytes", report.bytes()).putArray("problems");
          for (Problem problem : report.problems()) {
            problems.addObject().put("subject", problem.subject()).put("detail", problem.detail());
          }
        });
    if (count > 0) {
      throw new IOException(
          "Found " + (count == 1 ? "1 problem" : count + " problems") + "; see docs/backup.md.");
    }
    return 0;
  }
}
