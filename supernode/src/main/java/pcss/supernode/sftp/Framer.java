package pcss.supernode.sftp;

import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts a channel's bytes into SFTP packets. For the thread that reads the connection. */
final class Framer {
  /** The same as OpenSSH's. */
  static final int MAX_PACKET = 256 << 10;

  /** A type and a request id. */
  private static final int MIN_PACKET = 5;

  /** An upload's packets are all one size, and reusing them keeps them in the processor's cache. */
  private final BlockingQueue<byte[]> spare = new ArrayBlockingQueue<>(4);

  private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
  private byte[] body = new byte[0];

  /** The body, while it is arriving. */
  private @Nullable ByteBuffer arriving;

  /**
   * Passes on each packet that {@code bytes} complete, without its length.
   *
   * @return false, now and from now on, if a length is impossible
   */
  boolean add(ByteBuffer bytes, Consumer<byte[]> packets) {
    while (bytes.hasRemaining()) {
      ByteBuffer target = arriving == null ? length : arriving;
      int step = Math.min(bytes.remaining(), target.remaining());
      target.put(bytes.slice(bytes.position(), step));
      bytes.position(bytes.position() + step);
      if (target.hasRemaining()) {
        break;
      } else if (arriving != null) {
        arriving = null;
        packets.accept(body);
      } else if (!begin(length.getInt(0))) {
        return false;
      }
    }
    return true;
  }

  private boolean begin(int size) {
    if (size < MIN_PACKET || size > MAX_PACKET) {
      return false;
    }
    byte[] used = spare.poll();
    body = used != null && used.length == size ? used : new byte[size];
    arriving = ByteBuffer.wrap(body);
    length.clear();
    return true;
  }

  /** Takes back, on any thread, a packet that nothing refers to any more. */
  void recycle(byte[] packet) {
    boolean unused = spare.offer(packet);
  }
}
