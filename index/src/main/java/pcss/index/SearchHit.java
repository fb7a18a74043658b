package pcss.index;

import java.util.List;
import pcss.vfs.Entry;

/**
 * One thing found.
 *
 * @param entry as it is now
 * @param snippet plain text from around the match; empty for an entry with no text
 * @param highlights the matching words in the snippet, in order and not overlapping
 */
public record SearchHit(Entry entry, String snippet, List<Span> highlights) {
  public SearchHit {
    highlights = List.copyOf(highlights);
  }

  /** A part of the snippet in UTF-16 units; {@code end} is exclusive. */
  public record Span(int start, int end) {}
}
