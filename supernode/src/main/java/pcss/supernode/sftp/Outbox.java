package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.common.channel.RemoteWindow;
import org.apache.sshd.common.io.IoWriteFuture;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.server.channel.ChannelSession;

/** Sends replies as fast as the client takes them, and drops them once the client is gone. */
final class Outbox {
  /** How long a client may take nothing before it is dropped. */
  static final Duration PATIENCE = Duration.ofHours(1);

  /** Bounds the memory for a client that grants a huge window and then reads slowly. */
  private static final int IN_FLIGHT = 16;

  private static final int MAX_SSH_PACKET = 32 << 10;

  private final ChannelSession channel;
  private final Deque<IoWriteFuture> inFlight = new ArrayDeque<>();
  private final boolean showsErrors;
  private String lastWarning = "";
  private boolean gone;

  Outbox(ChannelSession channel) {
    this.channel = channel;
    this.showsErrors = CipherSteering.isOpenSsh(channel.getSession().getClientVersion());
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

  void send(Reply reply) throws InterruptedException {
    String warning = reply.warning();
    // OpenSSH's clients say only "Failure", but they pass on what the server writes to stderr.
    if (showsErrors && warning != null && !warning.equals(lastWarning)) {
      lastWarning = warning;
      String line = "pcss: " + warning.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "\n";
      send(UTF_8.encode(line), true);
    }
    send(reply.packet(), false);
  }

  private void send(ByteBuffer bytes, boolean toStderr) throws InterruptedException {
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
        track(channel.writePacket(packet));
      }
    } catch (IOException | IllegalStateException e) {
      giveUp();
    }
  }

  private void track(IoWriteFuture write) throws IOException {
    inFlight.add(write);
    while (!inFlight.isEmpty() && (inFlight.size() > IN_FLIGHT || inFlight.element().isDone())) {
      inFlight.remove().verify(PATIENCE);
    }
  }

  private void giveUp() {
    gone = true;
    channel.close(true);
  }
}
