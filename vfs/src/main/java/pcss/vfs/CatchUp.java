package pcss.vfs;

/**
 * A check, under way, that this node has every write that any node had acknowledged at its start.
 */
public interface CatchUp {
  /** For a lone node, which is always current. */
  CatchUp NONE = () -> {};

  /** Returns once reads here see those writes, or throws {@code UNAVAILABLE}. */
  void await() throws VfsException;
}
