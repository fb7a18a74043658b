package pcss.index;

import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;

/**
 * Narrows a search. A null or empty part asks nothing.
 *
 * @param types extensions such as {@code pdf}, or kinds such as {@code image}; any one must fit
 * @param folder only what lies below it, at any depth
 * @param minSize in bytes, inclusive; a size leaves folders out
 * @param maxSize in bytes, inclusive
 * @param after modified at this time or later
 * @param before modified earlier than this time
 */
public record SearchFilter(
    Set<String> types,
    @Nullable DrivePath folder,
    @Nullable Long minSize,
    @Nullable Long maxSize,
    @Nullable Instant after,
    @Nullable Instant before) {
  public static final SearchFilter NONE = new SearchFilter(Set.of(), null, null, null, null, null);

  public SearchFilter {
    types = Set.copyOf(types);
  }
}
