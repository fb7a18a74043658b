package pcss.supernode.sftp;

import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.sshd.server.channel.ChannelDataReceiver;
import org.apache.sshd.server.channel.ChannelSession;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a channel's bytes into packets, on the network thread, and queues them. The queue is bounded
 * by the channel's window, which widens only as packets are taken.
 */
final class Inbox implements ChannelDataReceiver {
  /** The same as OpenSSH's. */
  static final int MAX_PACKET = 256 << 10;

  /** A type and a request id. */
  private static final int MIN_PACKET = 5;

  private static final byte[] END = new byte[0];

  private final BlockingQueue<byte[]> packets = new LinkedBlockingQueue<>();

  /** An upload's packets are all one size, and reusing them keeps them in the processor's cache. */
  private final BlockingQueue<byte[]> spare = new ArrayBlockingQueue<>(2);

  private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
  private byte[] body = END;

  /** The body, while it is arriving. */
  private @Nullable ByteBuffer packet;

  private volatile boolean broken;

  @Override
  public int data(ChannelSession channel, byte[] bytes, int start, int count) {
    int end = start + count;
    for (int at = start; at < end && !broken; ) {
      ByteBuffer target = packet == null ? length : packet;
      int step = Math.min(end - at, target.remaining());
      target.put(bytes, at, step);
      at += step;
      if (target.hasRemaining()) {
        break;
      } else if (packet == null) {
        begin(length.getInt(0));
        length.clear();
      } else {
        packets.add(body);
        packet = null;
      }
    }
    return 0;
  }

  private void begin(int size) {
    if (size < MIN_PACKET || size > MAX_PACKET) {
      broken = true;
      close();
      return;
    }
    byte[] used = spare.poll();
    body = used != null && used.length == size ? used : new byte[size];
    packet = ByteBuffer.wrap(body);
  }

  /** The next packet, without its length; null after the last. */
  byte @Nullable [] take() throws InterruptedException {
    byte[] next = packets.take();
    return next.length == 0 ? null : next;
  }

  /** Hands back a packet that nothing refers to any more. */
  void recycle(byte[] taken) {
    boolean unused = spare.offer(taken);
  }

  /** Whether the packets ended at one with an impossible length. */
  boolean isBroken() {
    return broken;
  }

  @Override
  public void close() {
    packets.add(END);
  }
}
