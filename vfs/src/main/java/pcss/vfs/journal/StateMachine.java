package pcss.vfs.journal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import pcss.vfs.VfsException;
import pcss.vfs.commands.AccountCommands;
import pcss.vfs.commands.Codec;
import pcss.vfs.commands.Envelope;
import pcss.vfs.commands.Outcome;
import pcss.vfs.commands.Transaction;
import pcss.vfs.commands.TreeCommands;
import pcss.vfs.disk.Database;
import pcss.vfs.tables.Tables;

/** Applies commands to the database, and says how far it has come. */
final class StateMachine {
  /**
   * A point in the life of this process.
   *
   * @param commands how many have been applied
   * @param change the end of the change feed
   */
  record Progress(long commands, long change) {}

  private final Database database;
  private final Object news = new Object();
  private volatile Progress applied;
  private volatile Progress durable = new Progress(-1, 0);
  private final AtomicLong accountUpdates = new AtomicLong();
  private final AtomicLong reshapes = new AtomicLong();

  StateMachine(Database database) throws VfsException {
    this.database = database;
    this.applied = new Progress(0, database.read(sql -> new Tables(sql).journal().lastChange()));
  }

  private record Result(Outcome outcome, long change) {}

  Outcome apply(byte[] encoded) throws VfsException {
    Envelope envelope = Codec.decode(encoded, Envelope.class);
    synchronized (this) {
      Result result =
          database.write(
              sql -> {
                Tables tables = new Tables(sql);
                Outcome outcome = Transaction.apply(tables, envelope);
                return new Result(outcome, tables.journal().lastChange());
              });
      applied = new Progress(applied.commands + 1, result.change);
      Class<?> family = envelope.command().getClass().getEnclosingClass();
      if (family == AccountCommands.class) {
        accountUpdates.incrementAndGet();
      }
      if (family == AccountCommands.class || family == TreeCommands.class) {
        reshapes.incrementAndGet();
      }
      return result.outcome;
    }
  }

  /** May lag a commit that readers can already see, but never one that has returned. */
  Progress applied() {
    return applied;
  }

  /** Covers every commit that readers can see. */
  synchronized Progress visible() {
    return applied;
  }

  Progress durable() {
    return durable;
  }

  long accountUpdates() {
    return accountUpdates.get();
  }

  long reshapes() {
    return reshapes.get();
  }

  void markDurable(Progress progress) {
    synchronized (news) {
      durable = progress;
      news.notifyAll();
    }
  }

  boolean awaitChangeAfter(long position, Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    synchronized (news) {
      while (durable.change <= position) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(news, left);
      }
      return true;
    }
  }
}
