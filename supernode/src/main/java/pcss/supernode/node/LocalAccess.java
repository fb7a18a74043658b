package pcss.supernode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.roster.Documents;
import pcss.vfs.Failures;

/**
 * How a command on a node's own machine reaches it as an admin. The running node writes this into
 * its data directory, whose readers could already read and change every file.
 *
 * @param token valid until the node stops
 * @param certificate with HTTPS, the server's own, as Base64
 */
public record LocalAccess(String url, String token, @Nullable String certificate) {
  private static Path file(Path data) {
    return data.resolve("tmp").resolve("access.json");
  }

  /** Empty unless a node is serving the directory, or was killed while it did. */
  public static Optional<LocalAccess> of(Path data) throws IOException {
    try {
      return Optional.of(Documents.read(Files.readAllBytes(file(data)), LocalAccess.class));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new IOException(file(data) + " cannot be read: " + Failures.reason(e) + ".", e);
    }
  }

  /** The result withdraws it. */
  Closeable publish(Path data) throws IOException {
    // The folder is its owner's alone.
    Files.write(file(data), Documents.write(this));
    return () -> Files.deleteIfExists(file(data));
  }

  @Override
  public String toString() {
    return url;
  }
}
