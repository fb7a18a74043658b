package pcss.supernode.shares;

import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.drive.Drive;

/**
 * Where a path of a {@link Home} is stored.
 *
 * @param share null, like {@code owner}, unless it is in a folder that another user shared
 */
public record Area(Drive drive, @Nullable Share share, @Nullable String owner) {
  /** Whether a path is the shared folder itself. */
  boolean startsAt(DrivePath path) {
    return share != null && path.equals(drive.top());
  }

  boolean isSameAs(Area other) {
    return drive.top().equals(other.drive.top());
  }
}
