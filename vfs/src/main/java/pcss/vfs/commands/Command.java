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
  Outcome apply(Transaction tx) throws VfsException;
}
