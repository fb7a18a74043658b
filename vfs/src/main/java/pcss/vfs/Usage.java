package pcss.vfs;

import java.util.OptionalLong;

/**
 * The space of one drive, in bytes, as file sizes and not as deduplicated bytes on disk.
 *
 * @param used files, unfinished uploads and writes in progress; history does not count
 * @param free what can still be written, given the quota and the disk; never negative
 * @param total the quota if there is one, otherwise used plus free
 */
public record Usage(long used, long free, long total, OptionalLong quota) {}
