package pcss.client;

import java.util.List;

/** The best hits of a search, and how many there are in all. */
public record SearchResults(long total, List<Hit> hits) {
  public SearchResults {
    hits = List.copyOf(hits);
  }

  /** An entry, with plain text from around the match. */
  public record Hit(Entry entry, String snippet) {}
}
