package pcss.vfs.check;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Problem;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.disk.Closer;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.FileMutex;
import pcss.vfs.disk.LocalDisk;
import pcss.vfs.replica.FarChunks;
import pcss.vfs.tables.DriveTable;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Tables;

/** A data directory opened to read, with its server's garbage collection held off. */
final class Source implements Closeable {
  private final DataDirectory directory;
  private final Closer parts;
  private final Database namespace;
  private final FarChunks far;
  private @Nullable ChunkStore chunks;

  private Source(DataDirectory directory, Database namespace, FarChunks far, Closer parts) {
    this.far = far;
    this.directory = directory;
    this.namespace = namespace;
    this.parts = parts;
  }

  static Source open(Path path, FarChunks far) throws VfsException {
    DataDirectory directory = new DataDirectory(path.toAbsolutePath().normalize());
    try (Closer closer = new Closer()) {
      directory.requireReadable();
      if (!Files.exists(directory.namespace())) {
        throw directory.refusal("has no namespace.db");
      }
      FileMutex lock = directory.holdOffCollection();
      if (lock != null) {
        closer.add(lock);
      }
      Database namespace = closer.add(Database.openToRead(directory.namespace()));
      return new Source(directory, namespace, far, closer.release());
    } catch (IOException e) {
      throw directory.explain(e);
    }
  }

  DataDirectory directory() {
    return directory;
  }

  Database namespace() {
    return namespace;
  }

  /** The namespace as it is now, for as long as this source is open. */
  Tables snapshot() throws VfsException {
    return new Tables(parts.add(namespace.snapshot()));
  }

  /** Ask only after reading the namespace: the store has what was written before the first call. */
  ChunkStore chunks() throws VfsException {
    if (chunks == null) {
      try {
        chunks = parts.add(ChunkStore.openToRead(directory, new LocalDisk(directory.root())));
      } catch (IOException e) {
        throw directory.explain(e);
      }
    }
    return chunks;
  }

  /** A chunk from the store, or failing that from another node. */
  byte[] read(ChunkId chunk) throws VfsException {
    try {
      return chunks().read(chunk);
    } catch (VfsException e) {
      byte[] copy = far.find(chunk);
      if (copy == null) {
        throw e;
      }
      return copy;
    }
  }

  /** Counts the files of all drives. */
  static Report report(Tables tables, List<Problem> problems) throws VfsException {
    long files = 0;
    long bytes = 0;
    for (DriveTable.Row drive : tables.drives().all()) {
      EntryTable.Totals totals = tables.entries().totals(tables.entries().root(drive.id()));
      files += totals.files();
      bytes += totals.bytes();
    }
    return new Report(files, bytes, List.copyOf(problems));
  }

  @Override
  public void close() throws VfsException {
    parts.close();
  }
}
