package pcss.vfs.tables;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;

/**
 * A row of the entry table. Times are milliseconds since 1970.
 *
 * @param content for a file, the id of its bytes, which grows whenever they change
 */
public record Node(
    long parent,
    String name,
    long id,
    long drive,
    Entry.Type type,
    long size,
    int mode,
    long modified,
    long accessed,
    long content,
    @Nullable String target) {

  /** The parent of each drive's root. */
  public static final long ROOTS = 0;

  /** The parent of each item in the trash. */
  public static final long TRASH = -1;

  /** The parent of what has been deleted for good and awaits removal, a batch at a time. */
  public static final long DOOMED = -2;

  public boolean isFile() {
    return type == Entry.Type.FILE;
  }

  public boolean isFolder() {
    return type == Entry.Type.FOLDER;
  }

  public Node movedTo(long newParent, String newName) {
    return new Node(
        newParent, newName, id, drive, type, size, mode, modified, accessed, content, target);
  }

  public Node withContent(long newContent, long newSize) {
    return new Node(
        parent, name, id, drive, type, newSize, mode, modified, accessed, newContent, target);
  }

  public Node with(Attributes changes) {
    return new Node(
        parent,
        name,
        id,
        drive,
        type,
        size,
        changes.mode() == null ? mode : changes.mode() & 07777,
        changes.modified() == null ? modified : changes.modified().toEpochMilli(),
        changes.accessed() == null ? accessed : changes.accessed().toEpochMilli(),
        content,
        target);
  }

  public static String etag(long content) {
    return Long.toString(content, 36);
  }

  public static long contentOf(String etag) {
    return Long.parseLong(etag, 36);
  }

  public String etag() {
    return isFile() ? etag(content) : etag(id) + "-" + etag(modified);
  }

  public Entry at(DrivePath path) {
    return at(path, etag());
  }

  public Entry at(DrivePath path, String etag) {
    return new Entry(
        id,
        path,
        type,
        size,
        Instant.ofEpochMilli(modified),
        Instant.ofEpochMilli(accessed),
        mode,
        etag,
        target);
  }
}
