package pcss.client.wire;

import java.util.ArrayDeque;
import java.util.Deque;

/** Paths in a drive, as text. */
public final class RemotePaths {
  private RemotePaths() {}

  /** With one leading slash and no dots, as the server reads it; {@code ..} stops at the root. */
  public static String normalize(String path) {
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("/", -1)) {
      if (name.equals("..")) {
        names.pollLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.addLast(name);
      }
    }
    return "/" + String.join("/", names);
  }

  /** The last name; empty for the root. */
  public static String name(String path) {
    String normal = normalize(path);
    return normal.substring(normal.lastIndexOf('/') + 1);
  }

  public static String child(String folder, String name) {
    return normalize(folder + "/" + name);
  }

  /** As the end of a route. */
  public static String encode(String path) {
    return Urls.encode(normalize(path)).replace("%2F", "/");
  }
}
