package pcss.client;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** A file that is being uploaded, as it was when it was opened. */
final class LocalFile implements Closeable {
  /** The file has been written to since it was opened. */
  static final class ChangedException extends IOException {
    private static final long serialVersionUID = 1L;

    ChangedException(Path path) {
      super(path + " keeps changing while it is read.");
    }
  }

  final Path path;
  final long size;
  final Instant modified;

  /** Differs after any write, even one that restores the modification time. */
  final String stamp;

  final FileChannel channel;

  LocalFile(Path path) throws IOException {
    this.path = path;
    this.stamp = stampNow();
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new IOException(path + " is not a regular file.");
    }
    this.size = attributes.size();
    this.modified = Instant.ofEpochMilli(attributes.lastModifiedTime().toMillis());
    this.channel = FileChannel.open(path);
  }

  private String stampNow() throws IOException {
    boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    String names = unix ? "unix:size,lastModifiedTime,ino,ctime" : "size,lastModifiedTime";
    return new TreeMap<>(Files.readAttributes(path, names)).toString();
  }

  /** The bytes {@code [from, to)}. The last of them are given only if the file is unchanged. */
  InputStream read(long from, long to, LongConsumer progress) {
    return new InputStream() {
      private long position = from;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        if (position == to) {
          return -1;
        }
        int wanted = (int) Math.min(length, to - position);
        int count = channel.read(ByteBuffer.wrap(buffer, offset, wanted), position);
        if (count < 0 || (position + count == to && !stamp.equals(stampNow()))) {
          throw new ChangedException(path);
        }
        position += count;
        progress.accept(position);
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
