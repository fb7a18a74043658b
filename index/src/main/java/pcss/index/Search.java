package pcss.index;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopFieldCollectorManager;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/**
 * One search of what one user sees. The index proposes, and the drive has the last word on every
 * hit.
 */
final class Search {
  /** Bounds the memory that a far page takes. */
  private static final int MAX_SKIP = 10_000;

  private static final Sort ORDER =
      new Sort(
          SortField.FIELD_SCORE,
          new SortField(Schema.MODIFIED, SortField.Type.LONG, true),
          new SortField(Schema.ID, SortField.Type.LONG));

  private final Storage storage;
  private final List<Drive> drives;
  private final List<Key> tops = new ArrayList<>();
  private final List<QueryText.Sought> wanted;
  private final List<DrivePath> folders = new ArrayList<>();
  private final Query query;

  Search(Storage storage, List<Drive> drives, QueryText text, SearchFilter filter)
      throws VfsException {
    this.storage = storage;
    this.drives = List.copyOf(drives);
    for (Drive drive : drives) {
      tops.add(new Key(drive.id(), drive.topId()));
    }
    Key ownDrive = tops.size() > 1 ? tops.get(0) : null;
    this.wanted = text.sought().stream().filter(sought -> !sought.excluded()).toList();
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    all.add(passing(filter, true), Occur.FILTER).add(Schema.hidden(), Occur.MUST_NOT);
    for (QueryText.Condition condition : text.conditions()) {
      boolean required = !condition.excluded();
      all.add(passing(condition.filter(), required), required ? Occur.FILTER : Occur.MUST_NOT);
    }
    for (QueryText.Sought sought : text.sought()) {
      all.add(Queries.anywhere(sought, ownDrive), sought.excluded() ? Occur.MUST_NOT : Occur.MUST);
    }
    boolean asksNothing =
        text.sought().isEmpty() && text.conditions().isEmpty() && filter.equals(SearchFilter.NONE);
    this.query = asksNothing ? new MatchNoDocsQuery() : all.build();
  }

  private Query passing(SearchFilter filter, boolean required) throws VfsException {
    DrivePath path = filter.folder();
    if (path == null || path.isRoot()) {
      return Queries.passing(filter, tops);
    }
    Drive drive =
        drives.stream()
            .skip(1)
            .filter(part -> path.startsWith(part.top()))
            .findFirst()
            .orElse(drives.get(0));
    try {
      Entry folder = drive.stat(path);
      if (required) {
        folders.add(drive.find(folder.id()).orElse(folder).path());
      }
      return Queries.passing(filter, List.of(new Key(drive.id(), folder.id())));
    } catch (VfsException e) {
      return switch (e.reason()) {
        case NOT_FOUND, NOT_A_FOLDER, LINK_LOOP -> new MatchNoDocsQuery();
        default -> throw e;
      };
    }
  }

  SearchResults page(Snapshots.Lease lease, int offset, int limit) throws IOException {
    IndexSearcher searcher = lease.searcher();
    Query rewritten = searcher.rewrite(query);
    Snippets snippets = new Snippets(searcher, wanted);
    Numbers numbers = new Numbers(searcher.getIndexReader());
    List<SearchHit> hits = new ArrayList<>();
    FieldDoc last = null;
    int passed = 0;
    int stale = 0;
    long total;
    do {
      int count = Math.min(MAX_SKIP, Math.max(0, offset - passed) + limit + stale);
      TopDocs top =
          searcher.search(
              rewritten,
              new TopFieldCollectorManager(ORDER, count, last, Integer.MAX_VALUE, false));
      total = top.totalHits.value;
      if (top.scoreDocs.length == 0 || offset >= total) {
        return new SearchResults(total - stale, hits, null);
      }
      for (int i = 0; i < top.scoreDocs.length && hits.size() < limit; i++) {
        last = (FieldDoc) top.scoreDocs[i];
        if (passed++ >= offset) {
          Optional<SearchHit> hit = confirm(last.doc, numbers, snippets);
          hit.ifPresent(hits::add);
          stale += hit.isEmpty() ? 1 : 0;
        }
      }
    } while (hits.size() < limit && passed < total);
    return new SearchResults(
        total - stale, hits, passed < total ? lease.continueAt(passed).text() : null);
  }

  /** The hit, unless the entry has changed in a way that may have ended the match. */
  private Optional<SearchHit> confirm(int doc, Numbers numbers, Snippets snippets)
      throws IOException {
    long owner = numbers.get(doc, Schema.DRIVE).orElseThrow();
    long id = numbers.get(doc, Schema.ID).orElseThrow();
    Entry stored = storage.drive(owner).find(id).orElse(null);
    if (stored == null
        || Schema.content(stored) != numbers.get(doc, Schema.CONTENT).orElseThrow()) {
      return Optional.empty();
    }
    for (Drive drive : drives) {
      Entry seen =
          drive.id() != owner ? null : drive.top().isRoot() ? stored : drive.find(id).orElse(null);
      if (seen != null && folders.stream().allMatch(seen.path()::startsWith)) {
        Snippets.Snippet snippet = snippets.of(doc);
        return stillNamed(snippet.indexedPath(), stored)
            ? Optional.of(new SearchHit(seen, snippet.text(), snippet.highlights()))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** Files stay findable while a large folder's new name spreads, though not by its old name. */
  private boolean stillNamed(String indexedPath, Entry entry) {
    if (indexedPath.equals(entry.path().toString())) {
      return true;
    }
    Set<String> lost = new HashSet<>(Words.of(indexedPath));
    Words.of(entry.path().toString()).forEach(lost::remove);
    return indexedPath.endsWith("/" + entry.name())
        && wanted.stream()
            .flatMap(sought -> sought.words().stream())
            .noneMatch(word -> lost.stream().anyMatch(old -> old.startsWith(word)));
  }
}
