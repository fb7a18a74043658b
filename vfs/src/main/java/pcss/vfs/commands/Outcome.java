package pcss.vfs.commands;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import pcss.vfs.tables.Node;

/**
 * What a command did.
 *
 * @param id of what it made or changed
 * @param node the entry as the command left it, if there is one
 */
public record Outcome(long id, boolean created, @Nullable Node node) {
  static final Outcome DONE = new Outcome(0, false, null);

  static Outcome created(Node node) {
    return new Outcome(node.id(), true, node);
  }

  static Outcome changed(Node node) {
    return new Outcome(node.id(), false, node);
  }

  public Node requireNode() {
    return requireNonNull(node);
  }
}
