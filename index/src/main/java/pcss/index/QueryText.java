package pcss.index;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * A query as typed, taken apart. Nothing in it is a syntax error: what is not a filter is words,
 * and what is not a word is ignored.
 */
record QueryText(List<Sought> sought, List<Condition> conditions) {
  private static final int MAX_CHARS = 1024;
  private static final int MAX_CLAUSES = 64;

  private static final String QUOTES = "\"“”„«»「」＂";
  private static final String BREAKS = "\\s,;|()\\[\\]{}!?，、。；！？（）" + QUOTES;
  private static final Pattern CLAUSE =
      Pattern.compile(
          ("(?<not>(?<![^\\s(])-(?!-))?(?:"
                  + "(?<filter>(?i:type|in|size|after|before|modified)):"
                  + "(?:[Q](?<quotedValue>[^Q]*)[Q]?|(?<value>\\S+))"
                  + "|[Q](?<phrase>[^Q]*)[Q](?<star>\\*)?"
                  + "|(?<word>[^B]+))")
              .replace("Q", QUOTES)
              .replace("B", BREAKS),
          Pattern.UNICODE_CHARACTER_CLASS);

  /**
   * Words that must stand side by side.
   *
   * @param prefix whether the last may go on
   * @param quoted whether only whole words will do, in names too
   */
  record Sought(List<String> words, boolean prefix, boolean quoted, boolean excluded) {
    String last() {
      return words.get(words.size() - 1);
    }
  }

  /** A filter written in the query. */
  record Condition(SearchFilter filter, boolean excluded) {}

  static QueryText parse(String query) throws VfsException {
    if (query.length() > MAX_CHARS) {
      throw tooLong(query.length() + " characters", MAX_CHARS);
    }
    Set<Sought> sought = new LinkedHashSet<>();
    List<Condition> conditions = new ArrayList<>();
    Set<String> types = new HashSet<>();
    for (Matcher clause = CLAUSE.matcher(query); clause.find(); ) {
      boolean excluded = clause.group("not") != null;
      Optional<SearchFilter> filter = filter(clause);
      if (filter.isEmpty()) {
        sought(clause, excluded).ifPresent(sought::add);
      } else if (!excluded && !filter.get().types().isEmpty()) {
        types.addAll(filter.get().types());
      } else {
        conditions.add(new Condition(filter.get(), excluded));
      }
    }
    if (!types.isEmpty()) {
      conditions.add(new Condition(InlineFilters.ofTypes(types), false));
    }
    if (sought.size() + conditions.size() > MAX_CLAUSES) {
      throw tooLong((sought.size() + conditions.size()) + " words and filters", MAX_CLAUSES);
    }
    return new QueryText(List.copyOf(sought), conditions);
  }

  private static Optional<SearchFilter> filter(Matcher clause) {
    String name = clause.group("filter");
    if (name == null) {
      return Optional.empty();
    }
    String value = Objects.requireNonNullElse(clause.group("quotedValue"), clause.group("value"));
    return InlineFilters.parse(name, value);
  }

  private static Optional<Sought> sought(Matcher clause, boolean excluded) {
    String phrase = clause.group("phrase");
    String text = phrase == null ? clause.group() : phrase;
    List<String> words = Words.of(text);
    if (words.isEmpty()) {
      return Optional.empty();
    }
    boolean starred = text.endsWith("*") || clause.group("star") != null;
    boolean prefix = starred && !Words.standsAlone(words.get(words.size() - 1));
    return Optional.of(new Sought(words, prefix, phrase != null, excluded));
  }

  private static VfsException tooLong(String size, int limit) {
    return new VfsException(
        Reason.INVALID, "The query is too long: " + size + ", and the limit is " + limit + ".");
  }
}
