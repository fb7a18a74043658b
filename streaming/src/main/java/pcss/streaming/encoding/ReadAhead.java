package pcss.streaming.encoding;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/**
 * Reads a pipe on a thread of its own, up to 4 MiB ahead, so that the writer works while the reader
 * does. A pipe itself holds only a small part of a picture. A failed read counts as the end.
 */
final class ReadAhead extends InputStream {
  private static final int CHUNK_BYTES = 64 << 10;
  private static final int CHUNKS = 64;

  private final BlockingQueue<byte[]> chunks = new ArrayBlockingQueue<>(CHUNKS);
  private final Thread reader;
  private ByteArrayInputStream current = new ByteArrayInputStream(new byte[0]);
  private boolean ended;

  ReadAhead(InputStream pipe) {
    reader = Threads.start("read ahead", () -> fill(pipe));
  }

  private void fill(InputStream pipe) {
    byte[] buffer = new byte[CHUNK_BYTES];
    try {
      try {
        for (int length; (length = pipe.read(buffer)) > 0; ) {
          chunks.put(Arrays.copyOf(buffer, length));
        }
      } catch (IOException writerGone) {
        // Its exit status says why.
      }
      chunks.put(new byte[0]);
    } catch (InterruptedException closed) {
      // Nobody reads on.
    }
  }

  /** Waits for bytes, and loses none if it is interrupted. */
  private ByteArrayInputStream current() throws InterruptedIOException {
    if (current.available() == 0 && !ended) {
      try {
        current = new ByteArrayInputStream(chunks.take());
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      ended = current.available() == 0;
    }
    return current;
  }

  @Override
  public int read() throws InterruptedIOException {
    return current().read();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws InterruptedIOException {
    return length == 0 ? 0 : current().read(bytes, offset, length);
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
