package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Access;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.Outcome;
import pcss.vfs.commands.Within;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.Subtree;
import pcss.vfs.tables.Tables;

/**
 * What of a drive one may reach: all of it, or a subtree. Every path and command passes here.
 *
 * @param subtree null for the whole drive
 */
record Scope(Namespace namespace, long drive, @Nullable Subtree subtree, Access access) {
  boolean isWhole() {
    return subtree == null;
  }

  /** The path of the highest entry in reach. */
  DrivePath top() {
    return subtree == null ? DrivePath.ROOT : subtree.at();
  }

  Place resolve(Tables tables, DrivePath path, Resolver.Last last) throws VfsException {
    return new Resolver(tables.entries(), drive, subtree).resolve(path, last);
  }

  /** An entry at its present path; empty if it is gone, in the trash or out of reach. */
  Optional<Entry> locate(Tables tables, @Nullable Node node) throws VfsException {
    if (node == null || node.drive() != drive) {
      return Optional.empty();
    }
    EntryTable.Lineage lineage = tables.entries().lineage(node);
    if (!lineage.isLive()) {
      return Optional.empty();
    }
    if (subtree == null) {
      return Optional.of(node.at(lineage.below()));
    }
    Node top = tables.entries().byId(subtree.top());
    EntryTable.Lineage above = top == null ? null : tables.entries().lineage(top);
    if (above == null || !above.isLive() || !lineage.below().startsWith(above.below())) {
      return Optional.empty();
    }
    DrivePath path = subtree.at();
    for (String name : lineage.below().namesBelow(above.below())) {
      path = path.child(name);
    }
    return Optional.of(node.at(path));
  }

  /** The command as it may be applied. Throws if no change is allowed. */
  Command confine(Command command) throws VfsException {
    access.require(true);
    return subtree == null ? command : new Within(subtree, command);
  }

  /** Applies a command, which is durable after the next sync. */
  @CanIgnoreReturnValue
  Outcome submit(Command command) throws VfsException {
    return namespace.submit(drive, confine(command));
  }

  /** Applies a command and makes it durable. */
  @CanIgnoreReturnValue
  Outcome execute(Command command) throws VfsException {
    return namespace.execute(drive, confine(command));
  }

  /** For what belongs to the drive as a whole, such as its trash. */
  void requireWhole() throws VfsException {
    if (subtree != null) {
      throw new VfsException(Reason.DENIED, "Only the owner of " + top() + " may do this.");
    }
  }
}
