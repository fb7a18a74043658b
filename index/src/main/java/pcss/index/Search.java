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

/** One search of one drive. The index proposes, and the drive has the last word on every hit. */
final class Search {
  /** Bounds the memory that a far page takes. */
  private static final int MAX_SKIP = 10_000;

  private static final Sort ORDER =
      new Sort(
          SortField.FIELD_SCORE,
          new SortField(Schema.MODIFIED, SortField.Type.LONG, true),
          new SortField(Schema.ID, SortField.Type.LONG));

  private final Drive drive;
  private final List<QueryText.Sought> wanted;
  private final List<DrivePath> folders = new ArrayList<>();
  private final Query query;

  Search(Drive drive, QueryText text, SearchFilter filter) throws VfsException {
    this.drive = drive;
    this.wanted = text.sought().stream().filter(sought -> !sought.excluded()).toList();
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    all.add(passing(filter, true), Occur.FILTER).add(Schema.hidden(), Occur.MUST_NOT);
    for (QueryText.Condition condition : text.conditions()) {
      boolean required = !condition.excluded();
      all.add(passing(condition.filter(), required), required ? Occur.FILTER : Occur.MUST_NOT);
    }
    for (QueryText.Sought sought : text.sought()) {
      all.add(Queries.anywhere(sought), sought.excluded() ? Occur.MUST_NOT : Occur.MUST);
    }
    boolean asksNothing =
        text.sought().isEmpty() && text.conditions().isEmpty() && filter.equals(SearchFilter.NONE);
    this.query = asksNothing ? new MatchNoDocsQuery() : all.build();
  }

  private Query passing(SearchFilter filter, boolean required) throws VfsException {
    if (filter.folder() == null) {
      return Queries.passing(filter, Key.root(drive.id()));
    }
    try {
      Entry folder = drive.stat(filter.folder());
      if (required) {
        folders.add(drive.find(folder.id()).orElse(folder).path());
      }
      return Queries.passing(filter, new Key(drive.id(), folder.id()));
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
    Entry entry = drive.find(numbers.get(doc, Schema.ID).orElseThrow()).orElse(null);
    if (entry == null
        || Schema.content(entry) != numbers.get(doc, Schema.CONTENT).orElseThrow()
        || !folders.stream().allMatch(entry.path()::startsWith)) {
      return Optional.empty();
    }
    Snippets.Snippet snippet = snippets.of(doc);
    return stillNamed(snippet.indexedPath(), entry)
        ? Optional.of(new SearchHit(entry, snippet.text(), snippet.highlights()))
        : Optional.empty();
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
