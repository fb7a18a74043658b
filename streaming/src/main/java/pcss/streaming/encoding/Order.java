package pcss.streaming.encoding;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import pcss.streaming.segments.Layout;

/**
 * What to encode.
 *
 * @param file null for a live input
 * @param earlier the layout to keep, if this resumes a run
 */
record Order(@Nullable Path file, @Nullable Layout earlier, int firstSegment) {
  static final Order LIVE = new Order(null, null, 0);

  boolean live() {
    return file == null;
  }
}
