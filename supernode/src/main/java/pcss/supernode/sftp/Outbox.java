package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.common.channel.RemoteWindow;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.common.util.threads.ThreadUtils;
import org.apache.sshd.server.channel.ChannelSession;

/** Sends replies as fast as the client takes them, and drops them once the client is gone. */
final class Outbox {
  /** How long a client may take nothing before it is dropped. */
  private static final Duration PATIENCE = Duration.ofHours(1);

  private static final int MAX_SSH_PACKET = 32 << 10;

  private final ChannelSession channel;
  private final Wire wire;
  private final LongAdder sent;
  private final boolean showsErrors;
  private String lastWarning = "";
  private volatile boolean gone;

  Outbox(ChannelSession channel, LongAdder sent) {
    this.sent = sent;
    this.channel = channel;
    this.wire = (Wire) channel.getSession().getIoSession();
    this.showsErrors = CipherSteering.isOpenSsh(channel.getSession().getClientVersion());
  }

  /**
   * Whether any reply can go without waiting for the client to widen its window. The thread that
   * reads the connection must never wait for that, since only it would read the news.
   */
  boolean takesAnyReply() {
    return channel.getRemoteWindow().getSize() >= Framer.MAX_PACKET;
  }

  /** Lets the client send {@code bytes} more. */
  void widenWindow(int bytes) {
    try {
      if (!gone) {
        channel.getLocalWindow().release(bytes);
      }
    } catch (IOException | IllegalStateException e) {
      giveUp();
    }
  }

  /**
   * Sends from a thread that the connection's reader may be waiting for. During a key exchange,
   * which needs that reader, MINA then queues the packet and does not block.
   */
  void sendLate(Reply reply) {
    try {
      ThreadUtils.runAsInternal(
          reply,
          late -> {
            send(late);
            return true;
          });
    } catch (IOException e) {
      giveUp();
    }
  }

  synchronized void send(Reply reply) {
    String warning = reply.warning();
    // OpenSSH's clients say only "Failure", but they pass on what the server writes to stderr.
    if (showsErrors && warning != null && !warning.equals(lastWarning)) {
      lastWarning = warning;
      String line = "pcss: " + warning.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "\n";
      send(UTF_8.encode(line), true);
    }
    send(reply.packet(), false);
  }

  private void send(ByteBuffer bytes, boolean toStderr) {
    RemoteWindow window = channel.getRemoteWindow();
    byte type =
        toStderr ? SshConstants.SSH_MSG_CHANNEL_EXTENDED_DATA : SshConstants.SSH_MSG_CHANNEL_DATA;
    try {
      while (bytes.hasRemaining() && !gone) {
        long room = Math.min(window.waitForSpace(PATIENCE), window.getPacketSize());
        int count = (int) Math.min(room, Math.min(MAX_SSH_PACKET, bytes.remaining()));
        window.waitAndConsume(count, PATIENCE);
        Buffer packet = channel.getSession().createBuffer(type, 12 + count);
        packet.putUInt(channel.getRecipient());
        if (toStderr) {
          packet.putUInt(SshConstants.SSH_EXTENDED_DATA_STDERR);
        }
        packet.putBytes(bytes.array(), bytes.arrayOffset() + bytes.position(), count);
        bytes.position(bytes.position() + count);
        wire.moreFollows(bytes.hasRemaining() && window.getSize() > 0);
        sent.add(count);
        channel.writePacket(packet);
      }
    } catch (IOException | InterruptedException | IllegalStateException e) {
      giveUp();
    }
  }

  private void giveUp() {
    gone = true;
    wire.moreFollows(false);
    channel.close(true);
  }
}
