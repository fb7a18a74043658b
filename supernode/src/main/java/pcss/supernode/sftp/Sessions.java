package pcss.supernode.sftp;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.apache.sshd.server.subsystem.SubsystemFactory;
import pcss.supernode.accounts.Login;
import pcss.supernode.metrics.Sheet;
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

  /** Each session, with the drive of its user. */
  private final Map<SftpChannel, Long> channels = new ConcurrentHashMap<>();

  /** The bytes of SFTP packets, over all sessions. */
  final LongAdder received = new LongAdder();

  final LongAdder sent = new LongAdder();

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
    Login login = Door.loginOf(channel.getServerSession());
    SftpChannel session = new SftpChannel(this, login, channel);
    channels.put(session, login.user().driveId());
    channel.addCloseFutureListener(closed -> channels.remove(session));
    return session;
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

  synchronized void report(Sheet sheet) {
    sheet.counter("sftp_received_bytes", "Requests, after decryption.", received.sum());
    sheet.counter("sftp_sent_bytes", "Answers, before encryption.", sent.sum());
    sheet.gauge(
        "sftp_sessions",
        "SFTP sessions.",
        users.values().stream().mapToInt(user -> user.sessions).sum());
    sheet.gauge(
        "sftp_handles",
        "Files and folders that are open over SFTP.",
        users.values().stream()
            .mapToInt(user -> HANDLES_PER_USER - user.handles.availablePermits())
            .sum());
  }

  /**
   * Ends each user's sessions at a moment when that user has nothing open, so between two files.
   *
   * @return false if some user had no such moment in time
   */
  boolean drain(Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    Map<Long, Tally> all;
    synchronized (this) {
      all = Map.copyOf(users);
    }
    boolean idle = true;
    for (Map.Entry<Long, Tally> user : all.entrySet()) {
      // Holding every handle keeps a next file from being opened, and so from being truncated.
      idle &=
          user.getValue()
              .handles
              .tryAcquire(HANDLES_PER_USER, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      channels.forEach(
          (session, drive) -> {
            if (drive.equals(user.getKey())) {
              session.close();
            }
          });
    }
    return idle;
  }

  /** Waits until the sessions have answered all that they took, or for the limit. */
  synchronized void awaitEnd(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      while (!users.isEmpty() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
