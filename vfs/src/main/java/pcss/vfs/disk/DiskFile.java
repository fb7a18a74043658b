package pcss.vfs.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An open file. It is safe for many threads, and an interrupt does not close it. */
public interface DiskFile extends Closeable {
  /** Fills {@code target}, or throws {@link java.io.EOFException}. */
  void read(ByteBuffer target, long position) throws IOException;

  void write(ByteBuffer source, long position) throws IOException;

  /** Makes the bytes and the length durable, but not the name. */
  void sync() throws IOException;

  long size() throws IOException;
}
