package pcss.client.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.TrashItem;
import pcss.client.wire.RemotePaths;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for versions and the trash. */
final class HistoryCommands {
  private HistoryCommands() {}

  @Command(name = "versions", description = "List the earlier contents of a file, newest first.")
  static final class Versions extends DriveCommand {
    @Parameters(paramLabel = "PATH", description = "The file.")
    private String path = "";

    @Override
    void run(PcssClient drive) throws IOException {
      output.list(
          drive.versions(path),
          List.of("VERSION", "SIZE", "MODIFIED", "REPLACED"),
          old ->
              List.of(
                  old.id(),
                  Sizes.text(old.size()),
                  Times.text(old.modified()),
                  Times.text(old.replaced())));
    }
  }

  @Command(name = "trash", description = "List what was deleted, newest first.")
  static final class Trash extends DriveCommand {
    @Override
    void run(PcssClient drive) throws IOException {
      output.list(
          drive.trash(),
          List.of("ID", "SIZE", "DELETED", "PATH"),
          item ->
              List.of(
                  item.id(),
                  Sizes.text(item.size()),
                  Times.text(item.deleted()),
                  item.path() + (item.type() == Entry.Type.FOLDER ? "/" : "")));
    }
  }

  @Command(
      name = "restore",
      description = "Bring back a version of a file, or something from the trash.",
      sortOptions = false)
  static final class Restore extends DriveCommand {
    @Parameters(
        index = "0",
        arity = "0..1",
        paramLabel = "PATH",
        description = "Without VERSION, what was last deleted at this path comes back.")
    private @Nullable String path;

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "VERSION",
        description = "As pcss versions shows it. The content that it replaces becomes a version.")
    private @Nullable String version;

    @Option(names = "--id", paramLabel = "ID", description = "An item, as pcss trash shows it.")
    private @Nullable String id;

    @Option(names = "--to", paramLabel = "PATH", description = "Another place for a deleted item.")
    private @Nullable String to;

    @Override
    void run(PcssClient drive) throws IOException {
      if ((path == null) == (id == null) || (version != null && to != null)) {
        throw new IOException("Give PATH and VERSION, or else PATH or --id, which can take --to.");
      }
      Entry restored =
          path != null && version != null ? drive.restoreVersion(path, version) : fromTrash(drive);
      output.line("Restored " + restored.path() + ".", restored);
    }

    private Entry fromTrash(PcssClient drive) throws IOException {
      String wanted = path == null ? null : RemotePaths.normalize(path);
      for (TrashItem item : drive.trash()) {
        if (item.id().equals(id) || item.path().equals(wanted)) {
          String place = requireNonNullElse(to, item.path());
          return drive.restore(
              item, place.endsWith("/") ? place + RemotePaths.name(item.path()) : place);
        }
      }
      throw new IOException(
          requireNonNullElse(wanted, id)
              + " is not in the trash; see pcss trash and pcss versions.");
    }
  }
}
