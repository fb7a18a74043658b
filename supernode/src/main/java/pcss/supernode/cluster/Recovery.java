package pcss.supernode.cluster;

import java.io.IOException;
import java.nio.file.Files;
import pcss.supernode.cluster.journal.LogFiles;
import pcss.vfs.drive.Replica;
import pcss.vfs.drive.Storage;

/** Turns one node of a cluster back into a lone node, from which a new cluster can grow. */
public final class Recovery {
  private Recovery() {}

  /** The last nodes of the old cluster are locked out, as the next has a new authority. */
  public static void run(Storage storage) throws IOException {
    if (!storage.replica().isShared() && !Files.exists(Seat.folder(storage.directory()))) {
      throw new IOException(storage.directory() + " does not belong to a cluster.");
    }
    leave(storage);
    Seat.delete(storage.directory());
  }

  /** Applies what is left in the log, and then goes back to the local journal. */
  static void leave(Storage storage) throws IOException {
    Replica replica = storage.replica();
    if (replica.isShared()) {
      new LogFiles(Seat.log(storage.directory())).applyRest(replica);
      replica.leave();
    }
  }
}
