package pcss.vfs.commands;

import pcss.vfs.VfsException;
import pcss.vfs.tables.Subtree;

/**
 * Runs a command with its paths confined to a subtree. That is checked as the command applies, so
 * no rename or link that slips in between can lead it outside.
 */
public record Within(Subtree subtree, Command command) implements Command {
  @Override
  public Outcome apply(Transaction tx) throws VfsException {
    tx.confineTo(subtree);
    return command.apply(tx);
  }

  @Override
  public Reach reach() {
    return command.reach();
  }
}
