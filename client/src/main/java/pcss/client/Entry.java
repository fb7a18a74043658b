package pcss.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder. A symbolic link has the type and size of what it leads to.
 *
 * @param modified to the millisecond
 * @param etag of a file, changes whenever its bytes do; it is not a hash
 * @param link where a symbolic link points, otherwise null
 * @param owner who shared it with this user, or null for the user's own
 */
public record Entry(
    String path,
    String name,
    Type type,
    long size,
    Instant modified,
    String etag,
    @Nullable String link,
    @Nullable String owner,
    boolean writable) {

  /** What an entry is. */
  public enum Type {
    FILE,
    FOLDER
  }

  public boolean isFolder() {
    return type == Type.FOLDER;
  }
}
