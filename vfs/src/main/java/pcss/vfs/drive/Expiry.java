package pcss.vfs.drive;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.Retention;
import pcss.vfs.VfsException;
import pcss.vfs.commands.AccountCommands;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Envelope;
import pcss.vfs.commands.HistoryCommands;
import pcss.vfs.commands.UploadCommands;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.DriveTable;
import pcss.vfs.tables.JournalTables;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Tables;

/** Decides which history, uploads and journal records have had their time, and removes them. */
final class Expiry {
  private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);
  private static final int BATCH = 500;
  private static final int TRIM_BATCH = 5000;
  private static final long CHANGES_KEPT = 1_000_000;
  private static final Duration RETRY_WINDOW = Duration.ofMinutes(10);

  /** A folder deleted by mistake may be larger than the default budget; it still gets a day. */
  private static final Duration GRACE = Duration.ofDays(1);

  /** A version or an item of the trash. */
  private record Old(long drive, long id, boolean isVersion, long size, long since) {}

  private final Namespace namespace;
  private final Retention retention;
  private final Clock clock;
  private final long diskBytes;
  private final BooleanSupplier stop;

  Expiry(
      Namespace namespace, Retention retention, Clock clock, long diskBytes, BooleanSupplier stop) {
    this.namespace = namespace;
    this.retention = retention;
    this.clock = clock;
    this.diskBytes = diskBytes;
    this.stop = stop;
  }

  void run() throws VfsException {
    for (DriveTable.Row drive : namespace.read(tables -> tables.drives().all())) {
      long id = drive.id();
      repeat(
          id,
          tables -> {
            List<Long> ids = tables.versions().surplus(id, retention.maxVersions(), BATCH);
            return when(!ids.isEmpty(), new HistoryCommands.Forget(ids, List.of()));
          });
      expire(drive, true);
      expire(drive, false);
      repeat(
          id,
          tables ->
              when(
                  !tables.uploads().expiredBy(id, clock.millis(), 1).isEmpty(),
                  new UploadCommands.ExpireUploads(BATCH)));
    }
    reap();
    repeat(Envelope.NO_DRIVE, this::trim);
    namespace.sync();
  }

  private static Optional<Command> when(boolean needed, Command command) {
    return needed ? Optional.of(command) : Optional.empty();
  }

  private void repeat(long drive, Namespace.Query<Optional<Command>> next) throws VfsException {
    while (!stop.getAsBoolean()) {
      Optional<Command> command = namespace.read(next);
      if (command.isEmpty()) {
        return;
      }
      namespace.submit(drive, command.get());
      // Monitors are not fair, and users' commands should get their turn between batches.
      LockSupport.parkNanos(200_000);
    }
  }

  /** Removes what has been deleted for good. It needs no clock, so any node may. */
  void reap() throws VfsException {
    repeat(
        Envelope.NO_DRIVE,
        tables ->
            when(
                !tables.entries().children(Node.DOOMED, "", 1).isEmpty(),
                new HistoryCommands.Reap(BATCH)));
  }

  private Optional<Command> trim(Tables tables) throws VfsException {
    JournalTables journal = tables.journal();
    long changes = journal.firstChange() + TRIM_BATCH;
    long commands = journal.oldestCommand(TRIM_BATCH);
    boolean oldChanges = changes <= journal.lastChange() - CHANGES_KEPT;
    boolean oldCommands =
        commands != 0 && commands < Namespace.idAt(clock.millis() - RETRY_WINDOW.toMillis());
    return when(
        oldChanges || oldCommands,
        new HistoryCommands.Trim(oldChanges ? changes : 0, oldCommands ? commands : 0));
  }

  /** How far a drive's versions, or its trash, are over their budget. */
  private long excess(DriveTable.Row drive, boolean versions) throws VfsException {
    long share = diskBytes / 4;
    long budget =
        retention.maxBytes().orElse(drive.quota() < 0 ? share : Math.min(share, drive.quota()));
    return namespace.read(
            tables ->
                versions ? tables.versions().bytes(drive.id()) : tables.trash().bytes(drive.id()))
        - budget;
  }

  private List<Old> oldest(long drive, boolean versions) throws VfsException {
    return versions
        ? namespace.read(tables -> tables.versions().oldest(drive, BATCH)).stream()
            .map(row -> new Old(drive, row.id(), true, row.size(), row.replaced()))
            .toList()
        : namespace.read(tables -> tables.trash().oldest(drive, BATCH)).stream()
            .map(row -> new Old(drive, row.id(), false, row.size(), row.deleted()))
            .toList();
  }

  private void expire(DriveTable.Row drive, boolean versions) throws VfsException {
    long excess = excess(drive, versions);
    Duration grace = retention.maxBytes().isPresent() ? Duration.ZERO : GRACE;
    List<Old> due = new ArrayList<>();
    do {
      due.clear();
      for (Old old : oldest(drive.id(), versions)) {
        Duration age = Duration.ofMillis(clock.millis() - old.since);
        if (age.compareTo(excess > 0 ? min(grace, retention.maxAge()) : retention.maxAge()) < 0) {
          break;
        }
        due.add(old);
        excess -= old.size;
      }
      forget(due);
    } while (due.size() == BATCH && !stop.getAsBoolean());
  }

  private static Duration min(Duration a, Duration b) {
    return a.compareTo(b) < 0 ? a : b;
  }

  /** Forgets things of one kind and one drive. */
  private void forget(List<Old> olds) throws VfsException {
    if (!olds.isEmpty()) {
      List<Long> ids = olds.stream().map(Old::id).toList();
      namespace.submit(
          olds.get(0).drive,
          olds.get(0).isVersion
              ? new HistoryCommands.Forget(ids, List.of())
              : new HistoryCommands.Forget(List.of(), ids));
    }
  }

  /**
   * Deletes about {@code bytes} of derived drives, oldest first, because the disk is full. Unlike
   * history, they can be made again. Returns whether there were any.
   */
  boolean dropDerived(long bytes) throws VfsException {
    long dropped = 0;
    for (DriveTable.Row drive : namespace.read(tables -> tables.drives().all())) {
      if (drive.isDerived() && drive.used() > 0 && dropped < bytes) {
        namespace.submit(drive.id(), new AccountCommands.DeleteDrive());
        dropped += drive.used();
      }
    }
    if (dropped > 0) {
      LOG.warn("The disk is full, so {} bytes of derived content were dropped.", dropped);
      reap();
    }
    return dropped > 0;
  }

  /**
   * Forgets about {@code bytes} of history before its time, because the disk is full: first from
   * drives over their budget, then the oldest of all. Returns whether there was any.
   */
  boolean sacrifice(long bytes) throws VfsException {
    long forgotten = 0;
    int count = 0;
    while (forgotten < bytes && !stop.getAsBoolean()) {
      List<Old> over = new ArrayList<>();
      List<Old> within = new ArrayList<>();
      for (DriveTable.Row drive : namespace.read(tables -> tables.drives().all())) {
        for (boolean versions : new boolean[] {true, false}) {
          (excess(drive, versions) > 0 ? over : within).addAll(oldest(drive.id(), versions));
        }
      }
      List<Old> victims = over.isEmpty() ? within : over;
      if (victims.isEmpty()) {
        break;
      }
      victims.sort(Comparator.comparingLong(Old::id));
      for (Old old : victims.subList(0, Math.min(BATCH, victims.size()))) {
        if (forgotten < bytes) {
          forget(List.of(old));
          forgotten += old.size;
          count++;
        }
      }
    }
    if (count > 0) {
      LOG.warn("The disk is full, so the {} oldest versions and trash items were dropped.", count);
      reap();
    }
    return count > 0;
  }
}
