package pcss.client.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** What {@code put} and {@code get} share: their options, and the report at the end. */
abstract class TransferCommand extends DriveCommand {
  static final String STANDARD_STREAM = "-";
  private static final int MOST_JOBS = 32;

  @Option(
      names = {"-r", "--recursive"},
      description = "Copy folders. Links and special files in them are left out.")
  boolean recursive;

  @Option(
      names = {"-c", "--checksum"},
      description = "In folders, compare contents even where size and time are equal.")
  boolean checksum;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "Files at a time (default: 8).")
  private int parallel = 8;

  /** Runs the transfer to which {@code plan} gives its first steps. */
  final void transfer(Consumer<Transfer> plan) throws IOException, InterruptedException {
    if (parallel < 1 || parallel > MOST_JOBS) {
      throw new IOException("--jobs must be from 1 to " + MOST_JOBS + ".");
    }
    Tally tally = new Tally();
    try (Transfer transfer = new Transfer(parallel, tally);
        ProgressBar bar = new ProgressBar(output.terminal(), tally)) {
      plan.accept(transfer);
      transfer.finish(bar);
    }
    report(tally);
  }

  final void requireRecursive(Object folder) throws IOException {
    if (!recursive) {
      throw new IOException(folder + " is a folder; add -r to copy it.");
    }
  }

  private void report(Tally tally) throws IOException {
    List<Tally.Remark> failed = tally.failed.stream().sorted().toList();
    List<Tally.Remark> leftOut = tally.leftOut.stream().sorted().toList();
    long copied = tally.copied.get();
    long unchanged = tally.unchanged.get();
    if (failed.size() == 1 && copied + unchanged == 0) {
      throw new IOException(failed.get(0).sentence());
    }
    leftOut.forEach(each -> output.note("Left out " + each.path() + ": " + each.detail() + "."));
    failed.forEach(each -> output.note(each.sentence()));
    output.line(
        "Copied "
            + (copied == 1 ? "1 file" : copied + " files")
            + " ("
            + Sizes.text(tally.copiedBytes.get())
            + (unchanged == 0 ? ")." : "); " + unchanged + " unchanged."),
        json -> {
          json.put("copied", copied)
              .put("bytes", tally.copiedBytes.get())
              .put("unchanged", unchanged);
          add(json.putArray("leftOut"), leftOut);
          add(json.putArray("failed"), failed);
        });
    if (!failed.isEmpty()) {
      throw new IOException(
          (failed.size() == 1 ? "1 entry" : failed.size() + " entries")
              + " could not be copied; the same command tries again.");
    }
  }

  private static void add(ArrayNode array, List<Tally.Remark> remarks) {
    remarks.forEach(
        each -> array.addObject().put("path", each.path()).put("detail", each.detail()));
  }
}
