package pcss.vfs.journal;

import java.io.Closeable;
import java.io.IOException;
import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Outcome;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.DiskFile;
import pcss.vfs.disk.Volume;

/**
 * The journal of a lone node: SQLite's own log. Commands commit one at a time without a sync, and
 * whoever syncs next does so for all of them.
 */
final class LocalJournal implements Journal, Closeable {
  private final StateMachine state;
  private final Volume volume;
  private final DiskFile log;

  /** SQLite keeps the same log file for as long as the database is open. */
  LocalJournal(StateMachine state, Volume volume, DataDirectory directory) throws IOException {
    this.state = state;
    this.volume = volume;
    volume.disk().syncNames(directory.root());
    this.log = volume.disk().open(Database.logOf(directory.namespace()));
  }

  @Override
  public Outcome submit(byte[] envelope) throws VfsException {
    volume.requireSound();
    return state.apply(envelope);
  }

  @Override
  public Outcome submit(byte[] envelope, Securing chunks) throws VfsException {
    chunks.run();
    return submit(envelope);
  }

  /** Alone, every writer holds a lease in the store that is being collected. */
  @Override
  public void fence() {}

  @Override
  public CatchUp startCatchUp() {
    return CatchUp.NONE;
  }

  @Override
  public boolean leads() {
    return true;
  }

  @Override
  public void sync() throws VfsException {
    long wanted = state.visible().commands();
    if (state.durable().commands() >= wanted) {
      return;
    }
    synchronized (this) {
      if (state.durable().commands() < wanted) {
        flush();
      }
    }
  }

  /** Syncs the database, whether or not anything seems to need it. */
  synchronized void flush() throws VfsException {
    volume.requireSound();
    StateMachine.Progress covered = state.applied();
    try {
      log.sync();
    } catch (IOException e) {
      throw volume.syncFailed(e);
    }
    state.markDurable(covered);
  }

  @Override
  public synchronized void close() throws IOException {
    log.close();
  }
}
