package pcss.ops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A picture that an option may have asked for. */
final class SvgFile {
  private final @Nullable Path file;

  /** Refuses a bad path at once, before the work that the picture shows. */
  SvgFile(@Nullable Path file) throws IOException {
    this.file = file;
    write(() -> "", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  void write(Supplier<String> svg, OpenOption... options) throws IOException {
    try {
      if (file != null) {
        Files.writeString(file, svg.get(), options);
      }
    } catch (IOException e) {
      throw new IOException(
          "Cannot write the plot to " + file + "; name a file in a folder that you can write.", e);
    }
  }
}
