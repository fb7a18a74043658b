package pcss.vfs.journal;

import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Outcome;

/**
 * The order in which commands take effect. It sees only encoded commands, and all that follows from
 * one happens in {@link StateMachine}.
 */
interface Journal {
  /** Applies an encoded {@link Envelope}. Reads see its effect when this returns. */
  Outcome submit(byte[] envelope) throws VfsException;

  /** As {@link #submit(byte[])}, for a command that names chunks. */
  Outcome submit(byte[] envelope, Securing chunks) throws VfsException;

  /** Returns when every command that has been applied is durable. */
  void sync() throws VfsException;

  /**
   * Comes before a collection's snapshot. A command whose chunks were secured before this call is
   * either applied here when it returns, or has them secured again.
   */
  void fence() throws VfsException;

  CatchUp startCatchUp();

  /** Whether this node does the chores that only one should. */
  boolean leads();
}
