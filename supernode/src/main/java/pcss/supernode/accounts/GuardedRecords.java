package pcss.supernode.accounts;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Records;

/**
 * The records below one prefix, with a view in memory that is read again whenever any record
 * changes. Thread-safe.
 *
 * <p>Every change also rewrites one guard record. A change decided on a stale view therefore fails,
 * and is decided again. That keeps rules that span records, such as "one admin remains", true
 * whichever node writes.
 */
public final class GuardedRecords<V> {
  private static final int TRIES = 20;

  /** Makes the view, which is never changed afterwards. */
  public interface Reader<V> {
    V read(Basis basis, List<Records.Item> items) throws VfsException;
  }

  /** Decides on a view, and ends in at most one {@link #update}. It may be run several times. */
  public interface Change<V, T> {
    T make(V view) throws VfsException;
  }

  /** The revisions that a view was read at: the guard's, and each record's by its key. */
  public record Basis(long guard, Map<String, Long> revisions) {
    /** Sets a record, or deletes it if {@code value} is null. */
    public Records.Edit edit(String key, @Nullable String value) {
      return new Records.Edit(key, revisions.getOrDefault(key, 0L), value);
    }
  }

  private record Known<V>(long revision, long guard, V view) {}

  private final Records records;
  private final String guardKey;
  private final String prefix;
  private final Reader<V> reader;

  /** Held through a change, so that this node's own do not conflict. Reads do not wait for it. */
  private final Object changing = new Object();

  private volatile @Nullable Known<V> known;

  public GuardedRecords(Records records, String guardKey, String prefix, Reader<V> reader) {
    this.records = records;
    this.guardKey = guardKey;
    this.prefix = prefix;
    this.reader = reader;
  }

  public V read() throws VfsException {
    return current().view();
  }

  /** Makes a change on the latest view, and again if another node's change came first. */
  @CanIgnoreReturnValue
  public <T> T change(Change<V, T> change) throws VfsException {
    synchronized (changing) {
      for (int tries = 1; ; tries++) {
        Known<V> before = current();
        try {
          return change.make(before.view());
        } catch (VfsException e) {
          if (e.reason() != Reason.CONFLICT
              || tries == TRIES
              || current().guard() == before.guard()) {
            throw e;
          }
        }
      }
    }
  }

  /** Makes all of the edits, or throws {@code CONFLICT} if the basis is stale. */
  public void update(Basis basis, List<Records.Edit> edits) throws VfsException {
    Records.Edit guard = new Records.Edit(guardKey, basis.guard(), "{}");
    records.update(Stream.concat(Stream.of(guard), edits.stream()).toList());
  }

  private Known<V> current() throws VfsException {
    Known<V> last = known;
    return last != null && last.revision() == records.revision() ? last : reload();
  }

  private synchronized Known<V> reload() throws VfsException {
    long revision = records.revision();
    Known<V> last = known;
    if (last != null && last.revision() == revision) {
      return last;
    }
    // The guard first, so that it is never newer than the records.
    long guard = records.get(guardKey).map(Records.Item::revision).orElse(0L);
    List<Records.Item> items = records.all(prefix);
    Basis basis =
        new Basis(
            guard,
            items.stream().collect(Collectors.toMap(Records.Item::key, Records.Item::revision)));
    Known<V> next = new Known<>(revision, guard, reader.read(basis, items));
    known = next;
    return next;
  }
}
