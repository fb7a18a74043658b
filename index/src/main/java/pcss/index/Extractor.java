package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import pcss.index.child.ChildJvm;
import pcss.vfs.drive.Download;

/** The server's end of {@link ExtractorMain}. One thread extracts; any may close. */
final class Extractor implements Closeable {
  private static final ChildJvm.Program PROGRAM =
      new ChildJvm.Program(ExtractorMain.class, 256, 3 * Excerpt.MAX_CHARS, true);

  private final ChildJvm child;

  /** Uses {@code folder} for temporary files, and empties it. */
  Extractor(Path folder, Duration timeLimit, Duration idleTime) {
    child = new ChildJvm(PROGRAM, folder, timeLimit, idleTime);
  }

  /**
   * The text of a file, or empty if the file killed the child or ran out of time.
   *
   * @throws IOException if the file is not to blame, as when the disk is full
   */
  Optional<String> extract(Download file, Format format) throws IOException {
    Path input = child.input();
    try {
      try (FileChannel copy = FileChannel.open(input, CREATE, WRITE, TRUNCATE_EXISTING)) {
        Excerpt.spool(file, format, copy);
      }
      return child.ask(format.name()).map(text -> new String(text, UTF_8));
    } finally {
      Files.deleteIfExists(input);
    }
  }

  @Override
  public void close() {
    child.close();
  }
}
