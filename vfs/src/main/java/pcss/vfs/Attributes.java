package pcss.vfs;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Changes to an entry's mode and times. A null part stays as it is. */
public record Attributes(
    @Nullable Integer mode, @Nullable Instant modified, @Nullable Instant accessed) {
  public static final Attributes NONE = new Attributes(null, null, null);

  /** These changes followed by {@code later}. */
  public Attributes then(Attributes later) {
    return new Attributes(
        later.mode != null ? later.mode : mode,
        later.modified != null ? later.modified : modified,
        later.accessed != null ? later.accessed : accessed);
  }
}
