package pcss.vfs;

import java.time.Instant;

/**
 * Something deleted that can still be restored. Ids grow with time.
 *
 * @param path where it was
 * @param size for a folder, the size of all the files below it
 */
public record TrashItem(long id, DrivePath path, Entry.Type type, long size, Instant deleted) {}
