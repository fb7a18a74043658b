package pcss.supernode.sftp;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.server.Environment;
import org.apache.sshd.server.ExitCallback;
import org.apache.sshd.server.channel.ChannelDataReceiver;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.channel.ChannelSessionAware;
import org.apache.sshd.server.command.Command;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.accounts.Login;

/**
 * One SFTP session, which answers requests in order.
 *
 * <p>Bulk reads and writes go to the session's own thread, so that hashing overlaps the network.
 * Its queue is bounded by the channel's window. A small request with nothing ahead of it is
 * answered on the thread that read it. When the connection drops, all that had arrived is still
 * carried out and the open files are saved, so the thread is never interrupted.
 */
final class SftpChannel implements Command, ChannelSessionAware, ChannelDataReceiver {
  private static final Logger LOG = LoggerFactory.getLogger(SftpChannel.class);
  private static final byte[] END = new byte[0];

  private final Sessions sessions;
  private final Login login;
  private final ChannelSession channel;
  private final Outbox outbox;
  private final Framer framer = new Framer();
  private final Reply reply = new Reply();
  private final BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>();

  /** The packets that are queued, or that the session's thread is answering. */
  private final AtomicInteger waiting = new AtomicInteger();

  private volatile boolean started;
  private volatile int exitStatus;
  private @Nullable ExitCallback exit;

  /** Null before the start and after the end. */
  @GuardedBy("this")
  private @Nullable Operations operations;

  SftpChannel(Sessions sessions, Login login, ChannelSession channel) {
    this.sessions = sessions;
    this.login = login;
    this.channel = channel;
    this.outbox = new Outbox(channel, sessions.sent);
  }

  @Override
  public void setChannelSession(ChannelSession same) {
    channel.setDataReceiver(this);
  }

  @Override
  public void setInputStream(InputStream in) {}

  @Override
  public void setOutputStream(OutputStream out) {}

  @Override
  public void setErrorStream(OutputStream err) {}

  @Override
  public void setExitCallback(ExitCallback callback) {
    exit = callback;
  }

  @Override
  public synchronized void start(ChannelSession same, Environment environment) throws IOException {
    operations = sessions.begin(login, channel, outbox::sendLate);
    channel.addCloseFutureListener(closed -> close());
    started = true;
    new Thread(this::work, "pcss-sftp").start();
  }

  @Override
  public int data(ChannelSession same, byte[] bytes, int start, int count) {
    sessions.received.add(count);
    if (exitStatus == 0 && !framer.add(ByteBuffer.wrap(bytes, start, count), this::take)) {
      fail();
    }
    return 0;
  }

  private void take(byte[] packet) {
    if (started && waiting.get() == 0 && Operations.isSmall(packet) && outbox.takesAnyReply()) {
      answer(packet);
    } else {
      waiting.incrementAndGet();
      queue.add(packet);
    }
  }

  private void work() {
    try {
      for (byte[] packet = queue.take(); packet.length > 0; packet = queue.take()) {
        answer(packet);
        waiting.decrementAndGet();
      }
    } catch (InterruptedException e) {
      exitStatus = 1;
    } finally {
      try {
        saveOpenFiles();
      } finally {
        sessions.end(login);
        requireNonNull(exit).onExit(exitStatus);
      }
    }
  }

  private synchronized void answer(byte[] packet) {
    if (operations == null) {
      return;
    }
    try {
      if (login.valid()) {
        outbox.widenWindow(Integer.BYTES + packet.length);
        boolean answered = operations.answer(new Request(packet), reply);
        framer.recycle(packet);
        if (answered) {
          outbox.send(reply);
          operations.afterAnswer();
        }
        return;
      }
      Door.turnAway(
          channel.getSession(),
          SshConstants.SSH2_DISCONNECT_BY_APPLICATION,
          "This login has been revoked.");
    } catch (RuntimeException e) {
      LOG.error("An SFTP session of {} failed.", login.user().name(), e);
    }
    fail();
    saveOpenFiles();
  }

  private synchronized void saveOpenFiles() {
    Operations last = operations;
    operations = null;
    if (last != null) {
      last.close();
    }
  }

  private void fail() {
    exitStatus = 1;
    close();
  }

  /** Ends the session after the requests that have arrived. */
  @Override
  public void close() {
    queue.add(END);
  }

  @Override
  public void destroy(ChannelSession same) {
    close();
  }
}
