package pcss.vfs.journal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Codec;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Envelope;
import pcss.vfs.commands.Outcome;
import pcss.vfs.commands.Transaction;
import pcss.vfs.disk.Database;
import pcss.vfs.replica.Position;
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
  private volatile Position position = Position.START;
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
      advance(result.change, envelope.command().reach());
      return result.outcome;
    }
  }

  private synchronized void advance(long change, Command.Reach reach) {
    applied = new Progress(applied.commands + 1, change);
    if (reach == Command.Reach.ACCOUNTS) {
      accountUpdates.incrementAndGet();
    }
    if (reach != Command.Reach.ENTRIES) {
      reshapes.incrementAndGet();
    }
  }

  private record Replayed(Replay.Result result, long change) {}

  /** Applies an entry of the shared log. Returns null if the namespace is already past it. */
  synchronized @Nullable Receipt replay(Position at, @Nullable Proposal proposal)
      throws VfsException {
    if (at.index() <= position.index()) {
      return null;
    }
    if (at.index() != position.index() + 1) {
      throw new VfsException(
          VfsException.Reason.CORRUPT,
          "This node's journal lacks entry " + (position.index() + 1) + ".");
    }
    Replayed replayed =
        database.write(
            sql -> {
              Tables tables = new Tables(sql);
              Replay.Result result =
                  proposal == null
                      ? new Replay.Result(Receipt.DONE, null)
                      : new Replay(tables, at.index()).apply(proposal);
              tables.replica().setPosition(at);
              return new Replayed(result, tables.journal().lastChange());
            });
    Command command = replayed.result.applied();
    if (command != null) {
      advance(replayed.change, command.reach());
    }
    reach(at);
    return replayed.result.receipt();
  }

  /** Replaces the database with another node's, if that is further on. */
  synchronized void install(Path snapshot) throws VfsException {
    try (Database source = Database.openToRead(snapshot)) {
      Position at = source.read(sql -> new Tables(sql).replica().position());
      if (at.index() > position.index()) {
        database.restoreFrom(snapshot);
        advance(
            database.read(sql -> new Tables(sql).journal().lastChange()), Command.Reach.ACCOUNTS);
        reach(at);
      }
    }
  }

  /** All up to here is durable in the shared log. */
  void reach(Position at) {
    synchronized (news) {
      position = at;
      markDurable(applied);
    }
  }

  Position position() {
    return position;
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
      durable = progress.commands > durable.commands ? progress : durable;
      news.notifyAll();
    }
  }

  boolean awaitChangeAfter(long change, Duration limit) throws InterruptedException {
    return await(() -> durable.change > change, limit);
  }

  boolean awaitPosition(long index, Duration limit) throws InterruptedException {
    return await(() -> position.index() >= index, limit);
  }

  private boolean await(BooleanSupplier condition, Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    synchronized (news) {
      while (!condition.getAsBoolean()) {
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
