package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.Lease;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Outcome;
import pcss.vfs.content.ChunkSink;
import pcss.vfs.content.Draft;
import pcss.vfs.content.Manifest;
import pcss.vfs.replica.OtherNodes;

/** One writer's chunks, from their first byte to the command that names them. For one thread. */
final class Writing implements ChunkSink, AutoCloseable {
  private final Backend backend;
  private final Lease lease;
  private OtherNodes.@Nullable Spread spread;

  Writing(Backend backend) {
    this.backend = backend;
    this.lease = backend.chunks().leases().open();
  }

  /** Holds all that has been put. */
  Lease lease() {
    return lease;
  }

  /** Starts to edit {@code base}, which the lease must hold. {@code content} is its id, or 0. */
  Draft draft(long content, Manifest base) {
    return new Draft(this, new Reading(backend, content, true), base);
  }

  private OtherNodes.@Nullable Spread spread() {
    OtherNodes others = backend.peers().nodes();
    if (spread == null && others != null) {
      spread = others.spread();
    }
    return spread;
  }

  @Override
  public ChunkId put(byte[] bytes, int length) throws VfsException {
    ChunkId chunk = backend.chunks().put(lease, bytes, length);
    OtherNodes.Spread copies = spread();
    if (copies != null) {
      copies.add(chunk, bytes, length);
    }
    return chunk;
  }

  /** Makes a content's chunks durable: here, or in a cluster on a majority of their nodes. */
  void secure(Manifest content) throws VfsException {
    OtherNodes.Spread copies = spread();
    if (copies == null) {
      backend.chunks().sync();
    } else if (content.size() > 0) {
      copies.secure(content);
    }
  }

  /** Secures a content, and applies a command that names it. It is durable after the next sync. */
  @CanIgnoreReturnValue
  Outcome commit(long drive, Manifest content, Command command) throws VfsException {
    return backend.namespace().submit(drive, command, () -> secure(content));
  }

  @Override
  public void close() {
    lease.close();
  }
}
