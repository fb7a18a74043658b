package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import pcss.supernode.shares.Area;
import pcss.supernode.shares.Home;
import pcss.supernode.shares.Share;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/** An entry as the API shows it. */
final class EntryJson {
  private EntryJson() {}

  static ObjectNode of(Home home, Entry entry) throws VfsException {
    return of(home.areaOf(entry.path()), entry);
  }

  /**
   * A link looks like what it leads to, plus a {@code link} field; a broken one is an empty file.
   */
  static ObjectNode of(Area area, Entry entry) {
    Entry shown = follow(area.drive(), entry);
    ObjectNode json =
        Json.object()
            .put("path", entry.path().toString())
            .put("name", entry.name())
            .put("type", type(shown.type()))
            .put("size", shown.isFile() ? shown.size() : 0)
            .put("modified", shown.modified().toString())
            .put("etag", Conditions.quote(shown.etag()));
    Share share = area.share();
    if (share != null) {
      json.put("owner", area.owner()).put("writable", share.writable());
    }
    return entry.target() == null ? json : json.put("link", entry.target());
  }

  static String type(Entry.Type type) {
    return type == Entry.Type.FOLDER ? "folder" : "file";
  }

  /** What an entry leads to; a broken link leads to itself. */
  static Entry follow(Drive drive, Entry entry) {
    try {
      return entry.target() == null ? entry : drive.stat(entry.path());
    } catch (VfsException broken) {
      return entry;
    }
  }
}
