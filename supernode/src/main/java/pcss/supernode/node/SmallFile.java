package pcss.supernode.node;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a file that the settings name, with errors that say which and why. */
final class SmallFile {
  private static final int MAX_BYTES = 1 << 20;

  private SmallFile() {}

  static byte[] read(String what, Path file) throws IOException {
    String subject = "The " + what + " " + file;
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw new IOException(subject + " does not exist.", e);
    } catch (AccessDeniedException e) {
      throw new IOException(subject + " may not be read by this user.", e);
    } catch (IOException e) {
      throw new IOException(subject + " cannot be read: " + e.getMessage() + ".", e);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IOException(subject + " is larger than 1 MiB.");
    }
    return bytes;
  }
}
