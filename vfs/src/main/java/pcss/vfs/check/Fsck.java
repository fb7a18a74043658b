package pcss.vfs.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import pcss.vfs.Problem;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.disk.Sql;
import pcss.vfs.replica.FarChunks;
import pcss.vfs.tables.DriveTable;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Tables;
import pcss.vfs.tables.TrashTable;
import pcss.vfs.tables.UploadTable;

/** Checks a data directory from SQLite's pages to every chunk's hash, and changes nothing. */
public final class Fsck {
  private static final String NAMESPACE = "namespace.db";

  /** Each query counts rows that must not exist. */
  private static final Map<String, String> RULES =
      Map.of(
          "entries are not reachable from a root, the trash or the doomed",
          """
          WITH RECURSIVE reached(id, drive, type) AS (
            SELECT id, drive, type FROM entry WHERE parent IN (0, -1, -2) UNION ALL
            SELECT e.id, e.drive, e.type FROM reached r JOIN entry e
              ON e.parent = r.id AND e.drive = r.drive WHERE r.type = 1)
          SELECT (SELECT count(*) FROM entry) - count(*) FROM reached
          """,
          "roots or drives lack their counterpart",
          """
          SELECT (SELECT count(*) FROM entry WHERE parent = 0 AND id NOT IN (SELECT id FROM drive))
            + (SELECT count(*) FROM drive WHERE id NOT IN (SELECT id FROM entry WHERE parent = 0))
          """,
          "items of the trash lack their counterpart",
          """
          SELECT (SELECT count(*) FROM entry WHERE parent = -1) + (SELECT count(*) FROM trash)
            - 2 * count(*) FROM trash t JOIN entry e
              ON e.parent = -1 AND e.name = CAST(t.id AS TEXT) AND e.id = t.entry
          """,
          "versions belong to no file",
          "SELECT count(*) FROM version v LEFT JOIN entry e ON e.id = v.entry WHERE e.type IS NOT 0",
          "contents do not have exactly one owner",
          """
          SELECT count(*) FROM (
            SELECT id FROM (
              SELECT id, -1 AS n FROM content
              UNION ALL SELECT content, 1 FROM entry WHERE type = 0 AND size > 0
              UNION ALL SELECT content, 1 FROM version
              UNION ALL SELECT id, 1 FROM upload WHERE received > 0 AND received < length)
            GROUP BY id HAVING sum(n) != 0)
          """,
          "entries have ids that would be given out again",
          """
          SELECT count(*) FROM entry
          WHERE max(id, content) > (SELECT value FROM meta WHERE key = 'last id')
          """);

  private Fsck() {}

  public static Report run(Path directory) throws VfsException {
    return run(directory, FarChunks.NONE);
  }

  /** On a node of a cluster, a chunk that another node holds is not missing. */
  public static Report run(Path directory, FarChunks far) throws VfsException {
    try (Source source = Source.open(directory, far)) {
      List<Problem> problems = new ArrayList<>();
      try {
        Tables tables = source.snapshot();
        checkPages(tables.sql(), problems);
        checkRules(tables.sql(), problems);
        checkSizes(tables, problems);
        checkChunks(tables, source.chunks(), far, problems);
        return Source.report(tables, problems);
      } catch (VfsException e) {
        if (e.reason() != Reason.CORRUPT && e.reason() != Reason.NOT_FOUND) {
          throw e;
        }
        problems.add(new Problem(NAMESPACE, "the check cannot go on. " + e.getMessage()));
        return new Report(0, 0, problems);
      }
    }
  }

  private static void checkPages(Sql sql, List<Problem> problems) throws VfsException {
    for (String line : sql.list("PRAGMA integrity_check", row -> row.getString(1))) {
      if (!line.equals("ok")) {
        problems.add(new Problem(NAMESPACE, line));
      }
    }
  }

  private static void checkRules(Sql sql, List<Problem> problems) throws VfsException {
    for (Map.Entry<String, String> rule : new TreeMap<>(RULES).entrySet()) {
      long count = sql.number(rule.getValue());
      if (count != 0) {
        problems.add(new Problem(NAMESPACE, count + " " + rule.getKey()));
      }
    }
  }

  private static void checkSizes(Tables tables, List<Problem> problems) throws VfsException {
    EntryTable entries = tables.entries();
    for (DriveTable.Row drive : tables.drives().all()) {
      long used = entries.totals(entries.root(drive.id())).bytes();
      for (UploadTable.Row upload : tables.uploads().unfinished(drive.id())) {
        used += upload.length();
      }
      if (used != drive.used()) {
        problems.add(
            new Problem(drive.label(), "it holds " + used + " bytes but counts " + drive.used()));
      }
      List<TrashTable.Row> items = tables.trash().newest(drive.id(), Long.MAX_VALUE, 1000);
      while (!items.isEmpty()) {
        for (TrashTable.Row item : items) {
          Node top = entries.byId(item.entry());
          if (top != null && entries.totals(top).bytes() != item.size()) {
            problems.add(
                new Problem(drive.label() + ":" + item.path(), "its size in the trash is wrong"));
          }
        }
        items = tables.trash().newest(drive.id(), items.get(items.size() - 1).id(), 1000);
      }
    }
    Damage.forEachOwner(
        tables,
        (content, size, name) -> {
          try {
            tables.contents().load(content, size);
          } catch (VfsException e) {
            String owner = name.get();
            if (owner != null) {
              problems.add(new Problem(owner, e.getMessage()));
            }
          }
        });
  }

  private static void checkChunks(
      Tables tables, ChunkStore chunks, FarChunks far, List<Problem> problems) throws VfsException {
    Set<ChunkId> damaged = new HashSet<>();
    for (long pack : chunks.packSizes().keySet()) {
      damaged.addAll(chunks.verify(pack));
    }
    List<Problem> found = new ArrayList<>();
    if (!damaged.isEmpty()) {
      found.addAll(Damage.find(tables, damaged::contains, Damage.CHECKSUM));
    }
    found.addAll(
        Damage.find(
            tables, chunk -> !chunks.contains(chunk) && far.find(chunk) == null, Damage.MISSING));
    found.stream().distinct().filter(problem -> !problems.contains(problem)).forEach(problems::add);
  }
}
