package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.Set;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.ChunkReader;

/**
 * An open file, for one thread at a time. It follows the file through renames and outlives its
 * removal. Other handles and stats see a write at once; {@link #sync} and {@link #close} make it
 * durable. From open to close, at most one version is made.
 */
public final class FileHandle implements Closeable {
  /** How to open a file. */
  public enum Flag {
    READ,
    WRITE,
    /** Every write lands at the end, whatever its position. */
    APPEND,
    CREATE,
    /** With {@link #CREATE}, refuses a name that exists. */
    EXCLUSIVE,
    TRUNCATE
  }

  private final OpenFiles registry;
  private final OpenFile file;
  private final DrivePath path;
  private final Set<Flag> flags;
  private final ChunkReader reader;
  private boolean wrote;
  private boolean needsSave;
  private boolean closed;

  FileHandle(OpenFiles registry, OpenFile file, DrivePath path, Set<Flag> flags, ChunkReader reader)
      throws VfsException {
    this.registry = registry;
    this.file = file;
    this.path = path;
    this.flags = Set.copyOf(flags);
    this.reader = reader;
    this.needsSave = flags.contains(Flag.CREATE);
    if (flags.contains(Flag.TRUNCATE) && flags.contains(Flag.WRITE)) {
      truncate(0);
    }
  }

  /** Fills {@code target} from {@code position}, stopping only at the end of the file. */
  public void read(long position, ByteBuffer target) throws VfsException {
    require(Flag.READ, position);
    try {
      file.read(position, target, reader);
    } catch (VfsException e) {
      throw Backend.naming(path, e);
    }
  }

  /** Writes all of {@code source}. A full disk or quota is reported here, not at the close. */
  public void write(long position, ByteBuffer source) throws VfsException {
    file.write(startWriting(position), source);
  }

  /**
   * Writes up to {@code length} bytes of another file, by sharing its chunks.
   *
   * @return how many there were
   */
  @CanIgnoreReturnValue
  public long copyFrom(FileHandle source, long from, long length, long position)
      throws VfsException {
    source.require(Flag.READ, from);
    try (Download bytes = source.file.snapshot(source.path)) {
      long count = Math.max(0, Math.min(length, bytes.content().size() - from));
      file.splice(startWriting(position), bytes.content(), from, count);
      return count;
    } catch (VfsException e) {
      throw Backend.naming(source.path, e);
    }
  }

  /** Cuts the file, or extends it with a hole. */
  public void truncate(long size) throws VfsException {
    startWriting(size);
    file.truncate(size);
  }

  /** Truncates without ending the version that another handle is writing. */
  void truncateInPassing(long size) throws VfsException {
    truncate(size);
    wrote = false;
  }

  private long startWriting(long position) throws VfsException {
    require(Flag.WRITE, position);
    wrote = true;
    needsSave = true;
    return flags.contains(Flag.APPEND) ? -1 : position;
  }

  private void require(Flag flag, long position) throws VfsException {
    if (closed || !flags.contains(flag)) {
      throw new VfsException(
          Reason.INVALID,
          path + " is not open for " + (flag == Flag.READ ? "reading." : "writing."));
    }
    if (position < 0) {
      throw new VfsException(Reason.INVALID, "A position in a file cannot be negative.");
    }
  }

  /** The {@link Entry#id} of the file. */
  public long entryId() {
    return file.entry();
  }

  /** The file as it is now, under the path by which it was opened. */
  public Entry stat() throws VfsException {
    return file.stat(path);
  }

  public void setAttributes(Attributes attributes) throws VfsException {
    needsSave = true;
    file.setAttributes(attributes);
  }

  /** Makes the file durable as it is now, whichever handles wrote to it. */
  public void sync() throws VfsException {
    save(false);
    needsSave = false;
  }

  /** Does the first half of a {@link #sync} early. It commits nothing, so it promises nothing. */
  public void syncContent() throws VfsException {
    require(Flag.WRITE, 0);
    file.syncContent();
  }

  /** Whether {@link #close} has anything to make durable, and so may have to wait for the disk. */
  public boolean needsSave() {
    return needsSave;
  }

  private void save(boolean isFinal) throws VfsException {
    try {
      file.save(isFinal);
    } catch (VfsException e) {
      throw Backend.naming(path, e);
    }
  }

  /** Makes what this handle did durable. The handle is closed even if that fails. */
  @Override
  public void close() throws VfsException {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (needsSave) {
        save(wrote);
      } else if (wrote) {
        file.endVersion();
      }
    } finally {
      registry.release(file);
    }
  }
}
