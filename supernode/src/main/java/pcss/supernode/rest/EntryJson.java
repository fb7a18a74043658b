package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/** An entry as the API shows it. */
final class EntryJson {
  private EntryJson() {}

  /**
   * A link looks like what it leads to, plus a {@code link} field; a broken one is an empty file.
   */
  static ObjectNode of(Drive drive, Entry entry) {
    Entry shown = entry.type() == Entry.Type.LINK ? follow(drive, entry) : entry;
    ObjectNode json =
        Json.object()
            .put("path", entry.path().toString())
            .put("name", entry.name())
            .put("type", type(shown.type()))
            .put("size", shown.isFile() ? shown.size() : 0)
            .put("modified", shown.modified().toString())
            .put("etag", Conditions.quote(shown.etag()));
    return entry.target() == null ? json : json.put("link", entry.target());
  }

  static String type(Entry.Type type) {
    return type == Entry.Type.FOLDER ? "folder" : "file";
  }

  private static Entry follow(Drive drive, Entry link) {
    try {
      return drive.stat(link.path());
    } catch (VfsException broken) {
      return link;
    }
  }
}
