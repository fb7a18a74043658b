package pcss.ops;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import pcss.supernode.node.NodeSettings;
import pcss.vfs.drive.Storage;
import picocli.CommandLine.Option;

/** The {@code --data} option, as a picocli mixin. */
public final class DataOption {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data directory (default on Linux: ~/.local/share/pcss).")
  private @Nullable Path directory;

  boolean isGiven() {
    return directory != null;
  }

  /** The directory that was given, or else the default. */
  public Path directory() throws IOException {
    return applyTo(NodeSettings.defaults()).data();
  }

  /** As {@link #directory}, for a command that must not start a new store at a mistyped path. */
  public Path existingDirectory() throws IOException {
    Path data = directory();
    if (!Storage.exists(data)) {
      throw new IOException(data + " is not a pcss data directory; name one with --data.");
    }
    return data;
  }

  NodeSettings applyTo(NodeSettings settings) throws IOException {
    if (directory != null && directory.toString().isEmpty()) {
      throw new IOException("The directory after --data is empty.");
    }
    return directory == null ? settings : settings.data(directory);
  }
}
