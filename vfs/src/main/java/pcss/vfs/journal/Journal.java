package pcss.vfs.journal;

import java.io.IOException;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Outcome;

/**
 * The order in which commands take effect. This is the seam for replication: it sees only encoded
 * commands, and all that follows from one happens in {@link StateMachine}.
 */
interface Journal extends AutoCloseable {
  /** Applies an encoded {@link Envelope}. Reads see its effect when this returns. */
  Outcome submit(byte[] envelope) throws VfsException;

  /** Returns when every command that has been applied is durable. */
  void sync() throws VfsException;

  @Override
  void close() throws IOException;
}
