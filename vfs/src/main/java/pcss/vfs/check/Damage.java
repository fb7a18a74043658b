package pcss.vfs.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Problem;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.DriveTable;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Tables;
import pcss.vfs.tables.UploadTable;

/** Names the files, versions and uploads that bad chunks belong to. */
public final class Damage {
  public static final String CHECKSUM = "a chunk fails its checksum";
  public static final String MISSING = "a chunk is missing";

  /** Says whether a chunk is bad. */
  public interface Test {
    boolean isBad(ChunkId chunk) throws VfsException;
  }

  private Damage() {}

  /** One problem for each owner of a content with a bad chunk, or with an unreadable chunk list. */
  public static List<Problem> find(Tables tables, Test test, String detail) throws VfsException {
    Map<Long, String> bad = new HashMap<>();
    tables
        .contents()
        .forEach(
            (id, encoded) -> {
              Manifest manifest;
              try {
                manifest = Manifest.decode(encoded);
              } catch (VfsException e) {
                bad.put(id, e.getMessage());
                return;
              }
              for (ChunkId chunk : manifest) {
                if (test.isBad(chunk)) {
                  bad.put(id, detail);
                }
              }
            });
    List<Problem> problems = new ArrayList<>();
    if (!bad.isEmpty()) {
      forEachOwner(
          tables,
          (content, size, name) -> {
            String what = bad.get(content);
            String owner = what == null ? null : name.get();
            if (what != null && owner != null) {
              problems.add(new Problem(owner, what));
            }
          });
    }
    return problems;
  }

  /** Works out a name on demand; null for what has been deleted for good. */
  interface Name {
    @Nullable String get() throws VfsException;
  }

  /** Looks at one owner of a content. */
  interface OwnerVisitor {
    void visit(long content, long size, Name name) throws VfsException;
  }

  static void forEachOwner(Tables tables, OwnerVisitor visitor) throws VfsException {
    tables
        .entries()
        .forEach(
            node -> {
              if (node.isFile()) {
                visitor.visit(node.content(), node.size(), () -> name(tables, node, ""));
              }
            });
    tables
        .versions()
        .forEach(
            row ->
                visitor.visit(
                    row.content(),
                    row.size(),
                    () ->
                        name(
                            tables,
                            tables.entries().byId(row.entry()),
                            " (version " + row.id() + ")")));
    for (DriveTable.Row drive : tables.drives().all()) {
      for (UploadTable.Row row : tables.uploads().unfinished(drive.id())) {
        visitor.visit(
            row.id(), row.received(), () -> drive.label() + ":" + row.path() + " (uploading)");
      }
    }
  }

  private static @Nullable String name(Tables tables, @Nullable Node node, String suffix)
      throws VfsException {
    if (node == null) {
      return null;
    }
    EntryTable.Lineage lineage = tables.entries().lineage(node);
    if (lineage.top().parent() == Node.DOOMED) {
      return null;
    }
    String drive = tables.drives().get(node.drive()).label() + ":";
    if (lineage.isLive()) {
      return drive + lineage.below() + suffix;
    }
    String below = lineage.below().isRoot() ? "" : lineage.below().toString();
    return drive + tables.trash().of(lineage.top()).path() + below + " (in the trash)" + suffix;
  }
}
