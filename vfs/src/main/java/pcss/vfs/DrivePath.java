package pcss.vfs;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException.Reason;

/**
 * An absolute path inside one drive, validated once. It holds no {@code .}, {@code ..} or empty
 * name, so it cannot point outside the drive. Names are kept exactly as given.
 */
public final class DrivePath {
  public static final int MAX_NAME_BYTES = 255;
  public static final int MAX_PATH_BYTES = 4096;
  public static final DrivePath ROOT = new DrivePath("/");

  private final String text;

  private DrivePath(String text) {
    this.text = text;
  }

  /**
   * Reads a path as a user typed it. The leading slash is optional, and {@code ..} stops at the
   * root as it does on Linux.
   */
  public static DrivePath parse(String text) throws VfsException {
    Deque<String> names = new ArrayDeque<>();
    requireWithin(MAX_PATH_BYTES, "path", text.startsWith("/") ? text : "/" + text);
    for (String name : text.split("/", -1)) {
      if (name.equals("..")) {
        names.pollLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        requireWithin(MAX_NAME_BYTES, "name", name);
        names.addLast(name);
      }
    }
    return new DrivePath("/" + String.join("/", names));
  }

  /** Refuses a link target that no file system would store. */
  public static void requireLinkTarget(String target) throws VfsException {
    if (target.isEmpty()) {
      throw new VfsException(Reason.INVALID, "A link needs a target.");
    }
    requireWithin(MAX_PATH_BYTES, "link target", target);
  }

  private static void requireWithin(int limit, String what, String text) throws VfsException {
    int bytes = 0;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (c == 0) {
        throw new VfsException(Reason.INVALID, "A " + what + " cannot hold a NUL character.");
      }
      if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
        throw new VfsException(Reason.INVALID, "A " + what + " must be valid Unicode.");
      }
      bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
      i += Character.charCount(c);
    }
    if (bytes > limit) {
      throw new VfsException(
          Reason.INVALID,
          "The " + what + " is too long: " + bytes + " bytes, and the limit is " + limit + ".");
    }
  }

  /**
   * The path of a name that is already stored in this folder. Its length is not checked: moving a
   * folder can push what it holds past {@link #MAX_PATH_BYTES}, and that must stay listable.
   */
  public DrivePath child(String name) {
    if (name.isEmpty() || name.equals(".") || name.equals("..") || name.indexOf('/') >= 0) {
      throw new IllegalArgumentException("Not a name: " + name);
    }
    return new DrivePath(isRoot() ? "/" + name : text + "/" + name);
  }

  public boolean isRoot() {
    return text.length() == 1;
  }

  /** The enclosing folder; the root is its own parent. */
  public DrivePath parent() {
    int slash = text.lastIndexOf('/');
    return slash == 0 ? ROOT : new DrivePath(text.substring(0, slash));
  }

  /** The last name; empty for the root. */
  public String name() {
    return text.substring(text.lastIndexOf('/') + 1);
  }

  public List<String> names() {
    return isRoot() ? List.of() : Arrays.asList(text.substring(1).split("/", -1));
  }

  /** The names that follow as many as {@code folder} has. */
  public List<String> namesBelow(DrivePath folder) {
    List<String> names = names();
    return names.subList(Math.min(names.size(), folder.names().size()), names.size());
  }

  /** Whether this is {@code folder} or lies anywhere below it. */
  public boolean startsWith(DrivePath folder) {
    return folder.isRoot() || equals(folder) || text.startsWith(folder.text + "/");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DrivePath path && text.equals(path.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
