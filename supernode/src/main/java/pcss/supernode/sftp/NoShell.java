package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.sshd.server.Environment;
import org.apache.sshd.server.ExitCallback;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.jspecify.annotations.Nullable;

/** Answers a request for a shell or a command with one line, and runs nothing. */
final class NoShell implements Command {
  private @Nullable OutputStream err;
  private @Nullable ExitCallback exit;

  @Override
  public void setInputStream(InputStream in) {}

  @Override
  public void setOutputStream(OutputStream out) {}

  @Override
  public void setErrorStream(OutputStream stream) {
    err = stream;
  }

  @Override
  public void setExitCallback(ExitCallback callback) {
    exit = callback;
  }

  @Override
  public void start(ChannelSession channel, Environment environment) {
    // Writing waits for the client's window, which a network thread must not do.
    Thread thread = new Thread(this::refuse, "pcss-sftp-refusal");
    thread.setDaemon(true);
    thread.start();
  }

  private void refuse() {
    try (OutputStream stream = requireNonNull(err)) {
      stream.write("pcss has no shell; connect with sftp, scp or sshfs.\r\n".getBytes(UTF_8));
    } catch (IOException clientLeft) {
      // Nobody is there to tell.
    }
    requireNonNull(exit).onExit(1);
  }

  @Override
  public void destroy(ChannelSession channel) {}
}
