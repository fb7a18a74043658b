package pcss.supernode.sftp;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.apache.sshd.server.subsystem.SubsystemFactory;
import pcss.supernode.accounts.Login;
import pcss.vfs.drive.Storage;

/** Starts SFTP sessions, and counts each user's sessions and handles against their limits. */
final class Sessions implements SubsystemFactory {
  static final int PER_USER = 64;
  static final int HANDLES_PER_USER = 4096;

  /** What one user has open. */
  private static final class Share {
    final Semaphore handles = new Semaphore(HANDLES_PER_USER);
    int sessions;
  }

  private final Storage storage;
  private final Owner owner;

  @GuardedBy("this")
  private final Map<Long, Share> users = new HashMap<>();

  Sessions(Storage storage) {
    this.storage = storage;
    this.owner = Owner.of(storage.directory());
  }

  @Override
  public String getName() {
    return "sftp";
  }

  @Override
  public Command createSubsystem(ChannelSession channel) throws IOException {
    return new SftpChannel(this, Door.loginOf(channel.getServerSession()), channel);
  }

  /** Counts a session, which must then {@link #end}. */
  Operations begin(Login login, ChannelSession channel, Consumer<Reply> lateAnswers)
      throws IOException {
    long drive = login.user().driveId();
    synchronized (this) {
      Share share = users.computeIfAbsent(drive, id -> new Share());
      if (share.sessions < PER_USER) {
        share.sessions++;
        return new Operations(
            storage.drive(drive),
            () -> storage.startCatchUp().await(),
            new Handles(share.handles),
            owner.named(login.user().name()),
            lateAnswers);
      }
    }
    String reason = "A user can have " + PER_USER + " SFTP sessions at once.";
    Door.turnAway(channel.getSession(), SshConstants.SSH2_DISCONNECT_TOO_MANY_CONNECTIONS, reason);
    throw new IOException(reason);
  }

  synchronized void end(Login login) {
    users.computeIfPresent(
        login.user().driveId(), (id, share) -> --share.sessions == 0 ? null : share);
    notifyAll();
  }

  synchronized void awaitEnd() {
    try {
      while (!users.isEmpty()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
