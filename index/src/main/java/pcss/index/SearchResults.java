package pcss.index;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of hits, best first.
 *
 * @param total the hits on all pages
 * @param next the cursor of the next page, or null on the last
 */
public record SearchResults(long total, List<SearchHit> hits, @Nullable String next) {
  public SearchResults {
    hits = List.copyOf(hits);
  }
}
