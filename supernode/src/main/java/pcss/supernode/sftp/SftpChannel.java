package pcss.supernode.sftp;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.server.Environment;
import org.apache.sshd.server.ExitCallback;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.channel.ChannelSessionAware;
import org.apache.sshd.server.command.Command;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.accounts.Login;

/**
 * One SFTP session: a thread that answers requests in order. When the connection drops it still
 * carries out all that had arrived and saves the open files, so it is never interrupted.
 */
final class SftpChannel implements Command, ChannelSessionAware {
  private static final Logger LOG = LoggerFactory.getLogger(SftpChannel.class);

  private final Sessions sessions;
  private final Login login;
  private final Inbox inbox = new Inbox();
  private @Nullable ExitCallback exit;

  SftpChannel(Sessions sessions, Login login) {
    this.sessions = sessions;
    this.login = login;
  }

  @Override
  public void setChannelSession(ChannelSession channel) {
    channel.setDataReceiver(inbox);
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
  public void start(ChannelSession channel, Environment environment) throws IOException {
    Operations operations = sessions.begin(login, channel);
    channel.addCloseFutureListener(closed -> inbox.close());
    new Thread(() -> serve(channel, operations), "pcss-sftp").start();
  }

  private void serve(ChannelSession channel, Operations operations) {
    int status = 1;
    try (operations) {
      Outbox outbox = new Outbox(channel);
      Reply reply = new Reply();
      for (byte[] packet = inbox.take(); packet != null; packet = inbox.take()) {
        if (!login.valid()) {
          Door.turnAway(
              channel.getSession(),
              SshConstants.SSH2_DISCONNECT_BY_APPLICATION,
              "This login has been revoked.");
          return;
        }
        outbox.widenWindow(Integer.BYTES + packet.length);
        operations.answer(new Request(packet), reply);
        inbox.recycle(packet);
        outbox.send(reply);
      }
      status = inbox.isBroken() ? 1 : 0;
    } catch (InterruptedException | RuntimeException e) {
      LOG.error("An SFTP session of {} failed.", login.user().name(), e);
    } finally {
      sessions.end(login);
      requireNonNull(exit).onExit(status);
    }
  }

  @Override
  public void destroy(ChannelSession channel) {
    inbox.close();
  }
}
