package pcss.index;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Turns words and filters into Lucene queries. */
final class Queries {
  private static final float NAME_BOOST = 4;
  private static final float PART_BOOST = 2;
  private static final float PATH_BOOST = 0.3f;

  /** Keeps the longest query below Lucene's limit of 1,024 clauses. */
  private static final int MAX_PARTS = 6;

  private Queries() {}

  /**
   * Finds the words in a name, a path or a text.
   *
   * @param ownDrive if not null, the only place where paths count. Elsewhere they hold the names of
   *     folders above a shared one, which are not the searcher's to know.
   */
  static Query anywhere(QueryText.Sought sought, @Nullable Key ownDrive) {
    Query path = in(Schema.PATH, sought);
    if (ownDrive != null) {
      path =
          new BooleanQuery.Builder()
              .add(path, Occur.MUST)
              .add(Schema.within(ownDrive), Occur.FILTER)
              .build();
    }
    BooleanQuery.Builder any = new BooleanQuery.Builder();
    any.add(new BoostQuery(in(Schema.NAME, sought), NAME_BOOST), Occur.SHOULD);
    any.add(new BoostQuery(path, PATH_BOOST), Occur.SHOULD);
    any.add(in(Schema.TEXT, sought), Occur.SHOULD);
    List<String> words = sought.words();
    if (!sought.quoted()
        && words.size() <= MAX_PARTS
        && words.stream().noneMatch(Words::standsAlone)) {
      any.add(new BoostQuery(nameParts(sought), PART_BOOST), Occur.SHOULD);
    }
    return any.build();
  }

  static Query in(String field, QueryText.Sought sought) {
    List<String> words = sought.words();
    if (!sought.prefix()) {
      return phrase(field, words);
    }
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    if (words.size() > 1) {
      all.add(phrase(field, words.subList(0, words.size() - 1)), Occur.MUST);
    }
    return all.add(new PrefixQuery(new Term(field, sought.last())), Occur.MUST).build();
  }

  private static Query phrase(String field, List<String> words) {
    return words.size() == 1
        ? new TermQuery(new Term(field, words.get(0)))
        : new PhraseQuery(field, words.toArray(String[]::new));
  }

  /** In a name, the start of a part is enough to find it, but not to exclude it. */
  private static Query nameParts(QueryText.Sought sought) {
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    for (String word : sought.words().subList(0, sought.words().size() - 1)) {
      all.add(new TermQuery(new Term(Schema.NAME_PARTS, word)), Occur.FILTER);
    }
    Term last = new Term(Schema.NAME_PARTS, sought.last());
    if (sought.prefix() || (!sought.excluded() && sought.last().length() > 1)) {
      all.add(new PrefixQuery(last), Occur.MUST).add(new TermQuery(last), Occur.SHOULD);
    } else {
      all.add(new TermQuery(last), Occur.MUST);
    }
    return all.build();
  }

  /** Finds what passes a filter and lies below one of the folders. */
  static Query passing(SearchFilter filter, List<Key> folders) {
    BooleanQuery.Builder all = new BooleanQuery.Builder().add(Schema.within(folders), Occur.FILTER);
    if (!filter.types().isEmpty()) {
      List<BytesRef> types =
          filter.types().stream().map(type -> new BytesRef(FileTypes.normalize(type))).toList();
      all.add(new TermInSetQuery(Schema.TYPE, types), Occur.FILTER);
    }
    if (filter.minSize() != null || filter.maxSize() != null) {
      long min = Objects.requireNonNullElse(filter.minSize(), 0L);
      long max = Objects.requireNonNullElse(filter.maxSize(), Long.MAX_VALUE);
      all.add(LongPoint.newRangeQuery(Schema.SIZE, min, max), Occur.FILTER);
    }
    if (filter.after() != null || filter.before() != null) {
      long first = Schema.millis(Objects.requireNonNullElse(filter.after(), Instant.MIN));
      long end = Schema.millis(Objects.requireNonNullElse(filter.before(), Instant.MAX));
      all.add(LongPoint.newRangeQuery(Schema.MODIFIED, first, end - 1), Occur.FILTER);
    }
    return all.build();
  }
}
