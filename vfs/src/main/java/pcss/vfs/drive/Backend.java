package pcss.vfs.drive;

import java.time.Clock;
import java.util.concurrent.Executor;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.disk.Volume;
import pcss.vfs.journal.Namespace;

/** The parts that all drives of one storage share. */
record Backend(
    Namespace namespace,
    ChunkStore chunks,
    Peers peers,
    Volume volume,
    Clock clock,
    Executor readAhead,
    Runnable garbageMade) {

  /** The parameters are those of {@link pcss.vfs.replica.OtherNodes#fetch}. */
  ChunkReader newReader(long content, boolean keep) {
    return new ChunkReader(new Reading(this, content, keep), readAhead);
  }

  /** Runs a query that holds what it finds on a lease, before any collection can take it. */
  <T> T readAndHold(Namespace.Query<T> query) throws VfsException {
    return chunks.leases().whileSteady(() -> namespace.lookUp(query));
  }

  /** The layers below know what is damaged, but not whose it is. */
  static VfsException naming(DrivePath path, VfsException failure) {
    boolean isClause = Character.isLowerCase(failure.getMessage().charAt(0));
    return failure.reason() == Reason.CORRUPT && isClause
        ? new VfsException(
            Reason.CORRUPT, path + " is damaged: " + failure.getMessage() + ".", failure)
        : failure;
  }
}
