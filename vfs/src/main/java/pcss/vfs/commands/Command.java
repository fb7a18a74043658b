package pcss.vfs.commands;

import pcss.vfs.VfsException;

/**
 * A change to the namespace, as a value. Applying it depends on nothing but its {@link Envelope}
 * and the namespace, so every node that applies the same commands reaches the same state. It checks
 * its own preconditions, and a refusal changes nothing.
 *
 * <p>A record's components are its wire format. To change one, add a new record with a new tag in
 * {@link Codec}.
 */
public interface Command {
  /**
   * What a command can change, which says what caches it outdates. Each includes the ones before.
   */
  enum Reach {
    ENTRIES,
    /** Where the path of a folder leads. */
    PATHS,
    /** Records, quotas and the set of drives. */
    ACCOUNTS
  }

  Outcome apply(Transaction tx) throws VfsException;

  default Reach reach() {
    return Reach.ENTRIES;
  }
}
