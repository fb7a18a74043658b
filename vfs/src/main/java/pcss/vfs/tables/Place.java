package pcss.vfs.tables;

import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * Where a path leads, whether or not anything is there.
 *
 * @param asked the path as it was given, for messages
 * @param folders from the root down to the enclosing folder; empty for the root itself
 */
public record Place(DrivePath asked, List<Node> folders, String name, @Nullable Node node) {
  public Node require() throws VfsException {
    if (node == null) {
      throw VfsException.notFound(asked);
    }
    return node;
  }

  public Node requireFile() throws VfsException {
    Node found = require();
    if (found.isFolder()) {
      throw VfsException.isAFolder(asked);
    }
    return found;
  }

  public Node requireFolder() throws VfsException {
    Node found = require();
    if (!found.isFolder()) {
      throw VfsException.notAFolder(asked);
    }
    return found;
  }

  public void requireAbsent() throws VfsException {
    if (node != null) {
      throw VfsException.exists(asked);
    }
  }

  public void require(Precondition precondition) throws VfsException {
    precondition.require(asked, node == null ? null : node.etag());
  }

  /** The id of the enclosing folder. */
  public long parent() throws VfsException {
    if (folders.isEmpty()) {
      throw new VfsException(Reason.INVALID, "The root folder cannot be moved or deleted.");
    }
    return folders.get(folders.size() - 1).id();
  }

  public boolean isBelow(Node folder) {
    return folders.stream().anyMatch(above -> above.id() == folder.id());
  }

  /**
   * The path with links resolved and names as stored, or as asked if that one is too long.
   *
   * @param top the path of the first folder
   */
  public DrivePath real(DrivePath top) {
    StringBuilder path = new StringBuilder(top.isRoot() ? "" : top.toString());
    folders.stream().skip(1).forEach(folder -> path.append('/').append(folder.name()));
    try {
      return folders.isEmpty() ? top : DrivePath.parse(path + "/" + name);
    } catch (VfsException tooLong) {
      return asked;
    }
  }
}
