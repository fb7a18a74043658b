package pcss.vfs.drive;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Usage;
import pcss.vfs.VfsException;
import pcss.vfs.tables.DriveTable;

/**
 * One drive's room. The namespace counts committed bytes; this adds the bytes that writers have
 * been promised and have not committed, so that a refusal comes on the write and not at the end.
 */
final class Quota {
  private record Known(long generation, long accountGeneration, DriveTable.Row row) {}

  private final Backend backend;
  private final long drive;
  private volatile @Nullable Known known;

  @GuardedBy("this")
  private long promised;

  Quota(Backend backend, long drive) {
    this.backend = backend;
    this.drive = drive;
  }

  /** One writer's share of the promised bytes. For one thread at a time. */
  final class Claim implements AutoCloseable {
    private long bytes;

    /** Raises the claim to at least {@code total}, or throws. */
    void growTo(long total) throws VfsException {
      if (total > bytes) {
        synchronized (Quota.this) {
          if (!isKnownToBeUnlimited()) {
            row().requireRoom(promised + total - bytes);
          }
          promised += total - bytes;
        }
        bytes = total;
      }
    }

    void shrinkTo(long total) {
      long kept = Math.max(0, Math.min(bytes, total));
      synchronized (Quota.this) {
        promised -= bytes - kept;
      }
      bytes = kept;
    }

    @Override
    public void close() {
      shrinkTo(0);
    }
  }

  Claim claim() {
    return new Claim();
  }

  private boolean isKnownToBeUnlimited() {
    Known last = known;
    return last != null
        && last.row.quota() < 0
        && last.accountGeneration == backend.namespace().accountGeneration();
  }

  private DriveTable.Row row() throws VfsException {
    long accountGeneration = backend.namespace().accountGeneration();
    long generation = backend.namespace().generation();
    Known last = known;
    if (last == null
        || last.generation != generation
        || last.accountGeneration != accountGeneration) {
      last =
          new Known(
              generation,
              accountGeneration,
              backend.namespace().lookUp(tables -> tables.drives().get(drive)));
      known = last;
    }
    return last.row;
  }

  synchronized Usage usage() throws VfsException {
    DriveTable.Row row = row();
    long used = row.used() + promised;
    // An exact figure would show whether an upload took room, and so what other users hold.
    long onDisk = backend.volume().freeBytes();
    onDisk -= onDisk % Math.max(1, Long.highestOneBit(onDisk) / 16);
    if (row.quota() < 0) {
      return new Usage(used, onDisk, used + onDisk, OptionalLong.empty());
    }
    long free = Math.max(0, Math.min(onDisk, row.quota() - used));
    return new Usage(used, free, row.quota(), OptionalLong.of(row.quota()));
  }
}
