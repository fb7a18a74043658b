package pcss.vfs.journal;

import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Outcome;

/**
 * What came of an entry. With neither an outcome nor a refusal, its basis was too old: it had no
 * effect, and may be made afresh.
 *
 * @param reason the name of a refusal's {@link VfsException.Reason}
 */
public record Receipt(@Nullable Outcome outcome, String reason, String message) {
  static final Receipt STALE = new Receipt(null, "", "");
  static final Receipt DONE = of(new Outcome(0, false, null));

  static Receipt of(Outcome outcome) {
    return new Receipt(outcome, "", "");
  }

  static Receipt of(VfsException refusal) {
    return new Receipt(null, refusal.reason().name(), refusal.getMessage());
  }

  /** The outcome, or null if the entry was stale. */
  @Nullable Outcome open() throws VfsException {
    if (!reason.isEmpty()) {
      throw new VfsException(VfsException.Reason.valueOf(reason), message);
    }
    return outcome;
  }
}
