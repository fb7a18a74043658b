package pcss.vfs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.stream.Stream;

/** What the parts of a node do to their own files in the data directory. */
public final class LocalFiles {
  private LocalFiles() {}

  /** Makes or replaces a file that only its owner can read: durably, and all of it or nothing. */
  public static void replace(Path file, byte[] bytes) throws IOException {
    Path draft = Files.createTempFile(requireNonNull(file.getParent()), "new", null);
    try {
      Files.write(draft, bytes);
      publish(draft, file);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Syncs a finished file and gives it its real name, durably. */
  public static void publish(Path draft, Path file) throws IOException {
    sync(draft);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    sync(requireNonNull(file.getParent()));
  }

  /** Syncs a file's bytes, or a folder's names. */
  public static void sync(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }

  /** Deletes a folder with all below it, if it exists. Links are not followed. */
  public static void deleteTree(Path top) throws IOException {
    if (Files.exists(top, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> all = Files.walk(top)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }
}
