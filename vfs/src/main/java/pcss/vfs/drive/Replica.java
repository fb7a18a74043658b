package pcss.vfs.drive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import pcss.vfs.LocalFiles;
import pcss.vfs.VfsException;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.FileMutex;
import pcss.vfs.disk.LocalDisk;
import pcss.vfs.journal.Namespace;
import pcss.vfs.replica.OtherNodes;
import pcss.vfs.replica.Position;
import pcss.vfs.replica.SharedLog;

/** The namespace as a cluster's log drives it. Thread-safe. */
public final class Replica {
  private final DataDirectory directory;
  private final Backend backend;
  private final Namespace namespace;

  Replica(DataDirectory directory, Backend backend) {
    this.directory = directory;
    this.backend = backend;
    this.namespace = backend.namespace();
  }

  /** Supplies the first files of a node that joins. */
  public interface Seed {
    /** Writes another node's {@link #copyTo} at {@code namespace}, and its keys into a folder. */
    void fetch(Path namespace, Path keys) throws IOException;
  }

  /** Throws unless a new node's data can go into this folder without replacing any. */
  public static void requireRoomForSeed(Path path) throws IOException {
    DataDirectory directory = new DataDirectory(path);
    if (directory.exists()) {
      throw directory.refusal(
          "holds a store of its own, which joining would replace; join with a new --data folder");
    }
    directory.requireUnused();
    directory.createRoot();
  }

  /** Whether a folder has its namespace. A join that was cut short has not. */
  public static boolean isSeeded(Path path) {
    return Files.exists(new DataDirectory(path).namespace());
  }

  /** Starts a data directory from another node's namespace. It can be run again after a failure. */
  public static void seed(Path path, Seed seed) throws IOException {
    DataDirectory directory = new DataDirectory(path);
    Disk disk = new LocalDisk(path);
    try (FileMutex unused = directory.lock()) {
      directory.writeFormat(disk, DataDirectory.CLUSTER_FORMAT);
      directory.prepare(disk);
      Path draft = directory.scratch().resolve("namespace.db");
      seed.fetch(draft, directory.keys());
      LocalFiles.publish(draft, directory.namespace());
    }
  }

  /** Whether the namespace follows a shared log. If so, it takes no writes until {@link #share}. */
  public boolean isShared() {
    return namespace.shared().isPresent();
  }

  /** Makes the namespace follow a log, from {@link Position#START} if it has been alone. */
  public void share(SharedLog log, OtherNodes nodes) throws IOException {
    if (!isShared()) {
      directory.writeFormat(backend.volume().disk(), DataDirectory.CLUSTER_FORMAT);
    }
    namespace.share(log);
    backend.peers().attach(nodes);
  }

  /** Makes this a lone node's namespace again. Call it before {@link #share}, if at all. */
  public void leave() throws IOException {
    namespace.leave();
    directory.writeFormat(backend.volume().disk(), DataDirectory.FORMAT);
  }

  /** The last entry applied. */
  public Position position() {
    return namespace.position();
  }

  /** Waits until an entry has been applied, and returns whether it has. */
  public boolean awaitPosition(long index, Duration limit) throws InterruptedException {
    return namespace.awaitPosition(index, limit);
  }

  /**
   * Applies the log's next entry, and passes over one that was applied before.
   *
   * @param entry null for one of the log's own, which changes only the position
   * @throws VfsException for a fault of this node; the entry must then be applied again
   */
  public void apply(Position position, byte @Nullable [] entry) throws VfsException {
    backend.volume().requireSound();
    namespace.shared().orElseThrow().apply(position, entry);
  }

  /** Makes all that has been applied durable here, so that the log need not keep it. */
  public void flush() throws VfsException {
    namespace.flush();
  }

  /** Writes a snapshot to a new file. */
  public void copyTo(Path file) throws VfsException {
    namespace.copyTo(file);
  }

  /** Replaces the namespace with a snapshot, durably and at one stroke, unless that is older. */
  public void install(Path snapshot) throws VfsException {
    namespace.install(snapshot);
  }
}
