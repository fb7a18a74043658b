package pcss.supernode.streams;

import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** Deletes the streams whose file has changed or is gone, and the drives that no stream names. */
final class Sweep {
  /** A stream's drive is made before its record. */
  private static final Duration GRACE = Duration.ofMinutes(10);

  private Sweep() {}

  static void run(VideoStore store, Clock clock) throws VfsException {
    Storage storage = store.storage();
    storage.startCatchUp().await();
    Set<Drive> unnamed = new HashSet<>(storage.derivedDrives(Streams.KIND));
    store.forEach(
        video -> {
          unnamed.remove(storage.drive(video.drive()));
          Optional<Entry> file = storage.drive(video.owner()).find(video.entry());
          if (file.isEmpty() || !store.isCurrent(video, file.get())) {
            store.delete(video);
          }
        });
    for (Drive drive : unnamed) {
      if (drive.stat(DrivePath.ROOT).modified().plus(GRACE).isBefore(clock.instant())) {
        storage.deleteDrive(drive.id());
      }
    }
  }
}
