package pcss.vfs;

import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException.Reason;

/**
 * What must be true of a path for a change to go ahead, checked in the same step as the change.
 * Each list holds unquoted etags or {@link #ANY}; an empty list asks nothing.
 *
 * @param match the entry must exist and have one of these etags
 * @param noneMatch the entry must be absent or have none of these etags
 */
public record Precondition(List<String> match, List<String> noneMatch) {
  public static final String ANY = "*";
  public static final Precondition NONE = new Precondition(List.of(), List.of());
  public static final Precondition ABSENT = new Precondition(List.of(), List.of(ANY));

  public Precondition {
    match = List.copyOf(match);
    noneMatch = List.copyOf(noneMatch);
  }

  /** Throws unless this holds for an entry with {@code etag}, which is null for an absent one. */
  public void require(DrivePath path, @Nullable String etag) throws VfsException {
    if (!match.isEmpty() && !matches(match, etag)) {
      throw new VfsException(
          Reason.PRECONDITION_FAILED,
          path + (etag == null ? " does not exist." : " has changed since it was read."));
    }
    if (matches(noneMatch, etag)) {
      throw new VfsException(Reason.PRECONDITION_FAILED, path + " already exists.");
    }
  }

  private static boolean matches(List<String> etags, @Nullable String etag) {
    return etag != null && (etags.contains(ANY) || etags.contains(etag));
  }
}
