package pcss.client.vfs;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.vfs2.provider.AbstractRandomAccessStreamContent;
import org.apache.commons.vfs2.util.RandomAccessMode;
import pcss.client.Entry;
import pcss.client.PcssClient;

/**
 * Reads one content at any position, through a window that grows while reading is sequential. It
 * holds no connection between reads.
 */
final class RandomReader extends AbstractRandomAccessStreamContent {
  private static final int SMALLEST_WINDOW = 64 << 10;
  private static final int LARGEST_WINDOW = 4 << 20;

  private final PcssClient client;
  private final Entry file;
  private final DataInputStream data = new DataInputStream(new Bytes());
  private byte[] window = new byte[0];
  private long windowStart;
  private long position;

  RandomReader(PcssClient client, Entry file) {
    super(RandomAccessMode.READ);
    this.client = client;
    this.file = file;
  }

  @Override
  protected DataInputStream getDataInputStream() {
    return data;
  }

  @Override
  public long getFilePointer() {
    return position;
  }

  @Override
  public long length() {
    return file.size();
  }

  @Override
  public void seek(long to) throws IOException {
    if (to < 0) {
      throw new IOException("A position cannot be negative.");
    }
    position = to;
  }

  @Override
  public void close() {
    window = new byte[0];
  }

  /** Returns where the position is in the window, or -1 at the end of the file. */
  private int slide() throws IOException {
    if (position >= file.size()) {
      return -1;
    }
    long offset = position - windowStart;
    if (offset >= 0 && offset < window.length) {
      return (int) offset;
    }
    int size = offset == window.length ? Math.min(2 * window.length, LARGEST_WINDOW) : 0;
    try (InputStream in = client.read(file, position, Math.max(size, SMALLEST_WINDOW))) {
      window = in.readAllBytes();
    }
    windowStart = position;
    return 0;
  }

  private final class Bytes extends InputStream {
    @Override
    public int read() throws IOException {
      int at = slide();
      if (at < 0) {
        return -1;
      }
      position++;
      return window[at] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int at = slide();
      if (at < 0) {
        return length == 0 ? 0 : -1;
      }
      int count = Math.min(length, window.length - at);
      System.arraycopy(window, at, buffer, offset, count);
      position += count;
      return count;
    }

    @Override
    public long skip(long bytes) {
      long count = Math.max(0, Math.min(bytes, file.size() - position));
      position += count;
      return count;
    }
  }
}
