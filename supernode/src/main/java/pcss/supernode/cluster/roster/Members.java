package pcss.supernode.cluster.roster;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The newest roster that this node has seen, and its own place in it. Thread-safe. */
public final class Members {
  private final List<Consumer<Roster>> listeners = new CopyOnWriteArrayList<>();
  private volatile Member self;
  private volatile Roster roster;

  public Members(Member self, Roster roster) {
    this.self = self;
    this.roster = roster;
  }

  /** This node, as of the last roster that had it. */
  public Member self() {
    return self;
  }

  public Roster roster() {
    return roster;
  }

  /** Every member but this node. */
  public List<Member> others() {
    return roster.members().stream().filter(member -> !isSelf(member)).toList();
  }

  public boolean isSelf(Member member) {
    return member.id().equals(self.id());
  }

  /**
   * The listener is told of each later roster, one at a time, and must not wait for the network.
   */
  public void onChange(Consumer<Roster> listener) {
    listeners.add(listener);
  }

  /** Takes a roster, unless this node knows a newer one. */
  public synchronized void learn(Roster offered) {
    if (offered.version() > roster.version()) {
      roster = offered;
      self = offered.member(self.id()).orElse(self);
      listeners.forEach(listener -> listener.accept(offered));
    }
  }
}
