package pcss.vfs;

/** Says what someone may do with a part of a drive. It is asked anew for every step. */
public interface Access {
  /** The owner's. */
  Access FULL = toWrite -> {};

  /** Throws {@code DENIED} or {@code NOT_FOUND} unless reading, or else writing, is allowed now. */
  void require(boolean toWrite) throws VfsException;
}
