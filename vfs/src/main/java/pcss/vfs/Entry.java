package pcss.vfs;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A file, folder or symbolic link as it was when it was looked up.
 *
 * @param id stays the same through renames, edits, the trash and a restore
 * @param mode the twelve permission bits; stored, never enforced
 * @param etag unquoted; for a file, it changes whenever the bytes do
 * @param target where a link points, otherwise null
 */
public record Entry(
    long id,
    DrivePath path,
    Type type,
    long size,
    Instant modified,
    Instant accessed,
    int mode,
    String etag,
    @Nullable String target) {

  /** What an entry is. */
  public enum Type {
    FILE,
    FOLDER,
    LINK
  }

  public String name() {
    return path.name();
  }

  public boolean isFile() {
    return type == Type.FILE;
  }

  public boolean isFolder() {
    return type == Type.FOLDER;
  }
}
