package pcss.vfs;

/**
 * One item of the change feed: look at this entry again, because it was made, written, moved,
 * deleted or restored, or had its times set. A change to a folder stands for all that is below it.
 */
public record Change(long position, long driveId, long entryId) {}
