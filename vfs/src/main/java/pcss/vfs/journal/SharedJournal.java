package pcss.vfs.journal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Outcome;
import pcss.vfs.replica.Position;
import pcss.vfs.replica.SharedLog;

/**
 * The journal of a node in a cluster. A command goes into the shared log, and its outcome comes
 * back when this node applies it in its turn.
 */
public final class SharedJournal implements Journal {
  private final StateMachine state;
  private final SecureRandom requests = new SecureRandom();
  private final Map<Long, CompletableFuture<Receipt>> waiting = new ConcurrentHashMap<>();
  private volatile @Nullable SharedLog log;

  SharedJournal(StateMachine state) {
    this.state = state;
  }

  public void attach(SharedLog attached) {
    log = attached;
  }

  private SharedLog log() throws VfsException {
    SharedLog attached = log;
    if (attached == null) {
      throw new VfsException(
          VfsException.Reason.UNAVAILABLE,
          "This data belongs to a cluster, so only a running node can change it.");
    }
    return attached;
  }

  @Override
  public Outcome submit(byte[] envelope) throws VfsException {
    return requireNonNull(propose(Proposal.Kind.COMMAND, basis(), envelope));
  }

  @Override
  public Outcome submit(byte[] envelope, Securing chunks) throws VfsException {
    while (true) {
      long basis = basis();
      chunks.run();
      Outcome outcome = propose(Proposal.Kind.CONTENT, basis, envelope);
      if (outcome != null) {
        return outcome;
      }
    }
  }

  @Override
  public void fence() throws VfsException {
    propose(Proposal.Kind.FENCE, basis(), new byte[0]);
  }

  private long basis() {
    return state.position().index();
  }

  @CanIgnoreReturnValue
  private @Nullable Outcome propose(Proposal.Kind kind, long basis, byte[] body)
      throws VfsException {
    List<Long> parts = new ArrayList<>();
    int sent = 0;
    for (; body.length - sent > Proposal.MAX_BODY; sent += Proposal.MAX_BODY) {
      byte[] piece = Arrays.copyOfRange(body, sent, sent + Proposal.MAX_BODY);
      Proposal part =
          new Proposal(Proposal.Kind.PART, requests.nextLong(), basis, List.of(), piece);
      send(part);
      parts.add(part.request);
    }
    byte[] rest = Arrays.copyOfRange(body, sent, body.length);
    return send(new Proposal(kind, requests.nextLong(), basis, parts, rest)).open();
  }

  @CanIgnoreReturnValue
  private Receipt send(Proposal proposal) throws VfsException {
    CompletableFuture<Receipt> applied = new CompletableFuture<>();
    waiting.put(proposal.request, applied);
    try {
      log().append(proposal.encode(), applied);
      return applied.join();
    } finally {
      waiting.remove(proposal.request);
    }
  }

  /**
   * Applies the log's next entry, and passes over one that was applied before.
   *
   * @param entry null for one of the log's own, which changes only the position
   * @throws VfsException for a fault of this node; the entry must then be applied again
   */
  public void apply(Position position, byte @Nullable [] entry) throws VfsException {
    Proposal proposal = entry == null ? null : Proposal.decode(entry);
    Receipt receipt = state.replay(position, proposal);
    CompletableFuture<Receipt> sender = proposal == null ? null : waiting.get(proposal.request);
    if (sender != null && receipt != null) {
      sender.complete(receipt);
    }
  }

  /** What has been applied is durable in the shared log. */
  @Override
  public void sync() {}

  @Override
  public CatchUp startCatchUp() {
    SharedLog attached = log;
    return attached == null ? CatchUp.NONE : attached.startCatchUp();
  }

  @Override
  public boolean leads() {
    SharedLog attached = log;
    return attached != null && attached.leads();
  }
}
