package pcss.vfs.journal;

import java.io.ByteArrayOutputStream;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.commands.Codec;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Envelope;
import pcss.vfs.commands.Transaction;
import pcss.vfs.tables.ReplicaTables;
import pcss.vfs.tables.Tables;

/**
 * Applies one entry of the shared log, inside the caller's transaction. All that it does depends on
 * the namespace and the entry alone, and no clock plays a part.
 *
 * <p>Each entry leaves a receipt, refusals too, which answers its repeats. Receipts are dropped
 * after {@link #WINDOW} entries, and a repeat that comes later than that is refused for its basis.
 */
final class Replay {
  static final long WINDOW = 50_000;

  private static final Logger LOG = LoggerFactory.getLogger(Replay.class);

  /** {@code applied} is the command, if it took effect just now. */
  record Result(Receipt receipt, @Nullable Command applied) {}

  private final Tables tables;
  private final ReplicaTables replica;
  private final long index;

  Replay(Tables tables, long index) {
    this.tables = tables;
    this.replica = tables.replica();
    this.index = index;
  }

  /** Throws only for a fault of this node, after which the entry must be applied again. */
  Result apply(Proposal proposal) throws VfsException {
    replica.dropReceiptsBefore(index - WINDOW);
    byte[] earlier = replica.receipt(proposal.request);
    if (proposal.kind == Proposal.Kind.PART) {
      if (earlier == null) {
        replica.addReceipt(index, proposal.request, proposal.body);
      }
      return new Result(Receipt.DONE, null);
    }
    if (earlier != null) {
      return new Result(Codec.decode(earlier, Receipt.class), null);
    }
    Result result = applyFirst(proposal);
    replica.addReceipt(index, proposal.request, Codec.encode(result.receipt));
    return result;
  }

  private Result applyFirst(Proposal proposal) throws VfsException {
    byte[] whole = join(proposal);
    if (whole == null || proposal.basis < index - WINDOW) {
      return refusal(
          new VfsException(
              Reason.UNAVAILABLE,
              "This node is far behind the cluster, and cannot tell whether the change was made."));
    }
    if (proposal.kind == Proposal.Kind.FENCE) {
      replica.setFence(index);
      return new Result(Receipt.DONE, null);
    }
    if (proposal.kind == Proposal.Kind.CONTENT && proposal.basis < replica.fence()) {
      return new Result(Receipt.STALE, null);
    }
    Envelope envelope;
    try {
      envelope = Codec.decode(whole, Envelope.class);
    } catch (VfsException e) {
      throw Proposal.unreadable(e);
    }
    return run(envelope);
  }

  /** Null if a part has been dropped. */
  private byte @Nullable [] join(Proposal proposal) throws VfsException {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    for (long part : proposal.parts) {
      byte[] body = replica.receipt(part);
      if (body == null) {
        return null;
      }
      whole.writeBytes(body);
      replica.dropReceipt(part);
    }
    whole.writeBytes(proposal.body);
    return whole.toByteArray();
  }

  private Result run(Envelope envelope) throws VfsException {
    tables.sql().update("SAVEPOINT command");
    VfsException refusal;
    try {
      return new Result(Receipt.of(Transaction.run(tables, envelope)), envelope.command());
    } catch (VfsException e) {
      if (e.getCause() instanceof SQLException) {
        throw e;
      }
      refusal = e;
    } catch (RuntimeException bug) {
      // Every node meets the same bug, so stopping here would stop them all for good.
      LOG.error("A command failed.", bug);
      refusal = new VfsException(Reason.UNAVAILABLE, "The server failed; its log says why.");
    }
    tables.sql().update("ROLLBACK TO command");
    return refusal(refusal);
  }

  private static Result refusal(VfsException why) {
    return new Result(Receipt.of(why), null);
  }
}
