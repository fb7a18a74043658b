package pcss.vfs.journal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Codec;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Envelope;
import pcss.vfs.commands.Outcome;
import pcss.vfs.disk.Closer;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.Sql;
import pcss.vfs.disk.Volume;
import pcss.vfs.replica.Position;
import pcss.vfs.replica.SharedLog;
import pcss.vfs.tables.Schema;
import pcss.vfs.tables.Tables;

/** The tree, history and accounts: read through queries, changed only by commands. Thread-safe. */
public final class Namespace implements Closeable {
  /** A short read of one consistent state. */
  public interface Query<T> {
    T run(Tables tables) throws VfsException;
  }

  /** Ids are milliseconds shifted by this much, so they sort by time and do not recur. */
  private static final int ID_SHIFT = 20;

  private final Database database;
  private final StateMachine state;
  private final LocalJournal local;
  private final Clock clock;
  private final AtomicLong lastId;

  /** Read-locked by each command, so that none goes to the local journal after {@link #share}. */
  private final ReadWriteLock switching = new ReentrantReadWriteLock();

  private volatile Journal journal;

  private Namespace(Database database, StateMachine state, LocalJournal local, Clock clock)
      throws VfsException {
    this.database = database;
    this.state = state;
    this.local = local;
    this.journal = local;
    this.clock = clock;
    this.lastId = new AtomicLong(read(tables -> tables.journal().lastId()));
    if (read(tables -> tables.replica().exist())) {
      state.reach(read(tables -> tables.replica().position()));
      this.journal = new SharedJournal(state);
    }
  }

  /** Opens the namespace of a directory whose lock the caller holds. */
  public static Namespace open(DataDirectory directory, Volume volume, Clock clock)
      throws IOException {
    if (directory.hasPacks()
        && (!Files.exists(directory.namespace()) || Files.size(directory.namespace()) == 0)) {
      throw lost(directory);
    }
    try (Closer closer = new Closer()) {
      Database database = closer.add(Database.open(directory.namespace(), volume));
      if (!database.write(Schema::exists)) {
        if (directory.hasPacks()) {
          throw lost(directory);
        }
        database.change(Schema::create);
      }
      StateMachine state = new StateMachine(database);
      LocalJournal journal = closer.add(new LocalJournal(state, volume, directory));
      journal.sync();
      Namespace namespace = new Namespace(database, state, journal, clock);
      closer.release();
      return namespace;
    }
  }

  /** With an empty namespace, the collector would take every chunk for garbage. */
  private static VfsException lost(DataDirectory directory) {
    return directory.refusal("has content but its namespace.db is gone; restore it from a backup");
  }

  public <T> T read(Query<T> query) throws VfsException {
    return database.read(sql -> query.run(new Tables(sql)));
  }

  /** As {@link #read}, for a few lookups by key, which may briefly hold up a command. */
  public <T> T lookUp(Query<T> query) throws VfsException {
    return database.lookUp(sql -> query.run(new Tables(sql)));
  }

  /** For long reads: the state as it is now, until it is closed. */
  public Sql snapshot() throws VfsException {
    return database.snapshot();
  }

  /** Applies a command, which is durable after the next {@link #sync}. */
  @CanIgnoreReturnValue
  public Outcome submit(long drive, Command command) throws VfsException {
    switching.readLock().lock();
    try {
      return journal.submit(seal(drive, command));
    } finally {
      switching.readLock().unlock();
    }
  }

  /** As {@link #submit(long, Command)}, for a command that names chunks. */
  @CanIgnoreReturnValue
  public Outcome submit(long drive, Command command, Securing chunks) throws VfsException {
    switching.readLock().lock();
    try {
      return journal.submit(seal(drive, command), chunks);
    } finally {
      switching.readLock().unlock();
    }
  }

  private byte[] seal(long drive, Command command) {
    long now = clock.millis();
    long id = lastId.updateAndGet(last -> Math.max(last + 1, idAt(now)));
    return Codec.encode(new Envelope(id, now, drive, command));
  }

  /** Applies a command and makes it durable. */
  @CanIgnoreReturnValue
  public Outcome execute(long drive, Command command) throws VfsException {
    Outcome outcome = submit(drive, command);
    sync();
    return outcome;
  }

  public void sync() throws VfsException {
    journal.sync();
  }

  /** Makes the database itself durable, which in a cluster {@link #sync} leaves to the log. */
  public void flush() throws VfsException {
    local.flush();
  }

  /** See {@link Journal#fence}. */
  public void fence() throws VfsException {
    journal.fence();
  }

  public CatchUp startCatchUp() {
    return journal.startCatchUp();
  }

  /** Whether this node does the chores that only one should. */
  public boolean leads() {
    return journal.leads();
  }

  /** The journal, if the namespace follows a shared log. */
  public Optional<SharedJournal> shared() {
    return journal instanceof SharedJournal shared ? Optional.of(shared) : Optional.empty();
  }

  /** Sends all later commands through a log. */
  public void share(SharedLog log) throws VfsException {
    switching.writeLock().lock();
    try {
      SharedJournal shared = shared().orElse(null);
      if (shared == null) {
        database.change(sql -> new Tables(sql).replica().create());
        flush();
        shared = new SharedJournal(state);
      }
      shared.attach(log);
      journal = shared;
    } finally {
      switching.writeLock().unlock();
    }
  }

  /** Goes back to the local journal. No log may be attached. */
  public void leave() throws VfsException {
    database.change(sql -> new Tables(sql).replica().drop());
    flush();
    state.reach(Position.START);
    journal = local;
  }

  public Position position() {
    return state.position();
  }

  public boolean awaitPosition(long index, Duration limit) throws InterruptedException {
    return state.awaitPosition(index, limit);
  }

  public void copyTo(Path file) throws VfsException {
    database.copyTo(file);
  }

  public void install(Path snapshot) throws VfsException {
    state.install(snapshot);
    flush();
  }

  /** The lowest id that a command of this time can have. */
  public static long idAt(long millis) {
    return millis << ID_SHIFT;
  }

  /** Changes with every command, before that command returns: the key for caching a read. */
  public long generation() {
    return state.applied().commands();
  }

  /** As {@link #generation}, for records, quotas and the set of drives alone. */
  public long accountGeneration() {
    return state.accountUpdates();
  }

  /** As {@link #generation}, for commands after which a folder's path may lead elsewhere. */
  public long shapeGeneration() {
    return state.reshapes();
  }

  /** The position of the last durable change. */
  public long lastChange() {
    return state.durable().change();
  }

  public boolean awaitChangeAfter(long position, Duration limit) throws InterruptedException {
    return state.awaitChangeAfter(position, limit);
  }

  @Override
  public void close() throws VfsException {
    try (Closer closer = new Closer()) {
      closer.add(local);
      closer.add(database);
    }
  }
}
