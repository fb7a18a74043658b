package pcss.index;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Matches;
import org.apache.lucene.search.MatchesIterator;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;

/** Cuts from a document's text the passage that shows the most of a query. For one thread. */
final class Snippets {
  private static final int LENGTH = 200;
  private static final int LEAD = 60;
  private static final int MAX_PLACES = 256;
  private static final int FIRST_LOOK = 8 * 1024;
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}\\p{Cc}\\uFFFD]+");

  /** A passage, with the path that its document was indexed under. */
  record Snippet(String indexedPath, String text, List<SearchHit.Span> highlights) {}

  private record Place(int offset, int clause) {}

  private final IndexSearcher searcher;
  private final StoredFields stored;
  private final List<QueryText.Sought> wanted;
  private final List<Weight> exact = new ArrayList<>();
  private final List<QueryText.Sought> prefixes;

  Snippets(IndexSearcher searcher, List<QueryText.Sought> wanted) throws IOException {
    this.searcher = searcher;
    this.stored = searcher.storedFields();
    this.wanted = wanted;
    this.prefixes = wanted.stream().filter(QueryText.Sought::prefix).toList();
    for (QueryText.Sought sought : wanted) {
      if (!sought.prefix()) {
        Query query = searcher.rewrite(Queries.in(Schema.TEXT, sought));
        exact.add(searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1));
      }
    }
  }

  Snippet of(int doc) throws IOException {
    int anchor = bestPlace(doc);
    StoredText loaded = StoredText.load(stored, doc, Math.max(anchor + 2 * LENGTH, FIRST_LOOK));
    String text = loaded.text();
    // A prefix can stand for thousands of words, so reading the text beats asking the index.
    if (anchor < 0 && !prefixes.isEmpty()) {
      anchor = firstPrefix(text);
      if (text.length() >= FIRST_LOOK && (anchor < 0 || anchor + LENGTH > text.length())) {
        text = StoredText.load(stored, doc, Integer.MAX_VALUE).text();
        anchor = firstPrefix(text);
      }
    }
    String passage = passage(text, Math.max(0, anchor));
    return new Snippet(loaded.path(), passage, highlights(passage));
  }

  /** The start of the match that has the most different matches close behind it, or -1. */
  private int bestPlace(int doc) throws IOException {
    List<LeafReaderContext> leaves = searcher.getIndexReader().leaves();
    LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(doc, leaves));
    List<Place> places = new ArrayList<>();
    for (int clause = 0; clause < exact.size(); clause++) {
      Matches matches = exact.get(clause).matches(leaf, doc - leaf.docBase);
      MatchesIterator match = matches == null ? null : matches.getMatches(Schema.TEXT);
      for (int i = 0; match != null && i < MAX_PLACES && match.next(); i++) {
        places.add(new Place(match.startOffset(), clause));
      }
    }
    places.sort(Comparator.comparingInt(Place::offset));
    int best = -1;
    int bestCount = 0;
    for (int i = 0; i < places.size(); i++) {
      BitSet clauses = new BitSet();
      int end = places.get(i).offset() + LENGTH - LEAD;
      for (int j = i; j < places.size() && places.get(j).offset() < end; j++) {
        clauses.set(places.get(j).clause());
      }
      if (clauses.cardinality() > bestCount) {
        bestCount = clauses.cardinality();
        best = places.get(i).offset();
      }
    }
    return best;
  }

  private int firstPrefix(String text) {
    for (Words words = new Words(text); words.next(); ) {
      String word = words.folded().toString();
      for (QueryText.Sought prefix : prefixes) {
        if (word.startsWith(prefix.last())) {
          return words.start();
        }
      }
    }
    return -1;
  }

  /** One line of text around {@code anchor}, cut between words where there are any. */
  private static String passage(String text, int anchor) {
    int lead = Math.max(0, anchor - LEAD);
    int from = lead == 0 ? 0 : cutNear(text, lead);
    int to = from + LENGTH >= text.length() ? text.length() : cutNear(text, from + LENGTH);
    String line = BLANKS.matcher(text.substring(from, to)).replaceAll(" ").strip();
    return (from > 0 ? "…" : "") + line + (to < text.length() ? "…" : "");
  }

  /** The next blank if it is near, and otherwise the next border between characters. */
  private static int cutNear(String text, int at) {
    for (int i = at; i < at + LEAD / 2; i++) {
      if (i == text.length() || Character.isWhitespace(text.charAt(i))) {
        return i;
      }
    }
    return Character.isLowSurrogate(text.charAt(at)) ? at + 1 : at;
  }

  private List<SearchHit.Span> highlights(String passage) {
    List<String> words = new ArrayList<>();
    List<SearchHit.Span> extents = new ArrayList<>();
    for (Words word = new Words(passage); word.next(); ) {
      words.add(word.folded().toString());
      extents.add(new SearchHit.Span(word.start(), word.end()));
    }
    BitSet marked = new BitSet();
    for (QueryText.Sought sought : wanted) {
      int length = sought.words().size();
      for (int i = 0; i + length <= words.size(); i++) {
        String last = words.get(i + length - 1);
        if ((sought.prefix() ? last.startsWith(sought.last()) : last.equals(sought.last()))
            && words.subList(i, i + length - 1).equals(sought.words().subList(0, length - 1))) {
          marked.set(extents.get(i).start(), extents.get(i + length - 1).end());
        }
      }
    }
    List<SearchHit.Span> spans = new ArrayList<>();
    for (int start = marked.nextSetBit(0); start >= 0; ) {
      int end = marked.nextClearBit(start);
      spans.add(new SearchHit.Span(start, end));
      start = marked.nextSetBit(end);
    }
    return spans;
  }
}
