package pcss.vfs.drive;

import pcss.vfs.Entry;

/**
 * The result of a change.
 *
 * @param created false if something was already at the path
 */
public record Written(Entry entry, boolean created) {}
