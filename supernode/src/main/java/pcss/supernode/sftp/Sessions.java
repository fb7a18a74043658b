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
import pcss.supernode.shares.Shares;
import pcss.vfs.drive.Storage;

/** Starts SFTP sessions, and counts each user's sessions and handles against their limits. */
final class Sessions implements SubsystemFactory {
  static final int PER_USER = 64;
  static final int HANDLES_PER_USER = 4096;

  /** What one user has open. */
  private static final class Tally {
    final Semaphore handles = new Semaphore(HANDLES_PER_USER);
    int sessions;
  }

  private final Storage storage;
  private final Shares shares;
  private final Owner owner;

  @GuardedBy("this")
  private final Map<Long, Tally> users = new HashMap<>();

  Sessions(Storage storage, Shares shares) {
    this.shares = shares;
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
      Tally tally = users.computeIfAbsent(drive, id -> new Tally());
      if (tally.sessions < PER_USER) {
        tally.sessions++;
        return new Operations(
            shares.home(login.user()),
            () -> storage.startCatchUp().await(),
            new Handles(tally.handles),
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
        login.user().driveId(), (id, tally) -> --tally.sessions == 0 ? null : tally);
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
