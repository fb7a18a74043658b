package pcss.vfs.tables;

import pcss.vfs.DrivePath;

/**
 * An entry with all below it, as someone sees it who may see nothing else of its drive.
 *
 * @param at the path under which they know the entry {@code top}
 */
public record Subtree(long top, DrivePath at) {}
