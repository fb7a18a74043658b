package pcss.vfs.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import pcss.vfs.LocalFiles;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.chunks.Collector;
import pcss.vfs.chunks.Lease;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.DiskFile;
import pcss.vfs.disk.FileMutex;
import pcss.vfs.disk.LocalDisk;
import pcss.vfs.disk.Sql;
import pcss.vfs.disk.Volume;
import pcss.vfs.replica.FarChunks;
import pcss.vfs.tables.ContentRoots;
import pcss.vfs.tables.Tables;

/**
 * Copies one moment of a data directory into another, which a server can be started on. Run again,
 * it copies only new chunks. The earlier backup stays whole until one rename replaces it.
 */
public final class Backup {
  private final Source source;
  private final DataDirectory target;
  private final Disk disk;

  private Backup(Source source, DataDirectory target, Disk disk) {
    this.source = source;
    this.target = target;
    this.disk = disk;
  }

  /** The report's problems are the files that could not be read from the source. */
  public static Report run(Path from, Path to) throws VfsException {
    return run(from, to, FarChunks.NONE);
  }

  /** The backup of a cluster's node holds every file, and is a lone node's data directory. */
  public static Report run(Path from, Path to, FarChunks far) throws VfsException {
    DataDirectory target = new DataDirectory(to.toAbsolutePath().normalize());
    try (Source source = Source.open(from, far)) {
      if (target.root().startsWith(source.directory().root())) {
        throw target.refusal("is inside the data directory; a backup belongs on another disk");
      }
      target.createRoot();
      try (FileMutex unused = target.lock()) {
        return new Backup(source, target, new LocalDisk(target.root())).run();
      }
    } catch (IOException e) {
      throw target.explain(e);
    }
  }

  private Report run() throws IOException {
    claimTarget();
    Path fresh = target.scratch().resolve("namespace.db");
    source.namespace().copyTo(fresh);
    Volume volume = new Volume(disk, target);
    if (source.namespace().read(sql -> new Tables(sql).replica().exist())) {
      try (Database copy = Database.open(fresh, volume)) {
        copy.change(sql -> new Tables(sql).replica().drop());
      }
    }
    sync(fresh);
    try (ChunkStore chunks = ChunkStore.open(target, volume, Runnable::run)) {
      Report report;
      try (Database copy = Database.openToRead(fresh);
          Sql sql = copy.snapshot()) {
        report = copyChunks(new Tables(sql), chunks);
      }
      chunks.sync();
      copyKeys();
      Database.deleteSideFiles(target.namespace());
      Files.move(fresh, target.namespace(), StandardCopyOption.ATOMIC_MOVE);
      target.writeFormat(disk, DataDirectory.FORMAT);
      dropUnused(chunks, volume);
      return report;
    }
  }

  /** Refuses to overwrite anything but an earlier backup of the same storage. */
  private void claimTarget() throws IOException {
    String id = source.namespace().read(sql -> new Tables(sql).journal().storageId());
    if (!Files.exists(target.backupMark())) {
      if (target.exists()) {
        throw target.refusal("is a data directory that has been served, so it is not overwritten");
      }
      target.requireUnused();
      Files.writeString(target.backupMark(), id);
      sync(target.backupMark());
    } else if (!Files.readString(target.backupMark(), ISO_8859_1).equals(id)) {
      throw target.refusal("is the backup of another data directory");
    } else if (target.exists()) {
      target.requireReadable();
    }
    target.prepare(disk);
  }

  private Report copyChunks(Tables tables, ChunkStore into) throws VfsException {
    // Opened first, so that a failure to open it is not taken for damage to every file.
    var unused = source.chunks();
    Damage.Test cannotCopy =
        chunk -> {
          if (into.contains(chunk)) {
            return false;
          }
          byte[] bytes;
          try {
            bytes = source.read(chunk);
          } catch (VfsException unreadable) {
            return true;
          }
          try (Lease lease = into.leases().open()) {
            into.put(lease, bytes, bytes.length);
          }
          return false;
        };
    try {
      return Source.report(
          tables, Damage.find(tables, cannotCopy, "it is damaged, and so is its backup"));
    } catch (VfsException e) {
      throw e.reason() == Reason.DISK_FULL ? target.refusal("is on a disk that is full") : e;
    }
  }

  private void copyKeys() throws IOException {
    Path keys = source.directory().keys();
    if (Files.isDirectory(keys)) {
      try (Stream<Path> files = Files.list(keys)) {
        for (Path key : files.filter(Files::isRegularFile).toList()) {
          LocalFiles.replace(target.keys().resolve(key.getFileName()), Files.readAllBytes(key));
        }
      }
    }
  }

  private void dropUnused(ChunkStore chunks, Volume volume) throws IOException {
    try (FileMutex lock = target.tryLockForCollection();
        Database namespace = Database.openToRead(target.namespace())) {
      if (lock != null) {
        Collector.collect(
            chunks,
            volume,
            () -> new ContentRoots(namespace.snapshot(), content -> false, chunk -> {}),
            25,
            () -> false);
      }
    }
  }

  private void sync(Path file) throws IOException {
    try (DiskFile open = disk.open(file)) {
      open.sync();
    }
  }
}
