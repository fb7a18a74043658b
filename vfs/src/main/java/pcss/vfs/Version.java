package pcss.vfs;

import java.time.Instant;

/**
 * Earlier content of a file. Ids grow with time.
 *
 * @param modified the file's modification time when it had this content
 * @param replaced when other content took its place
 */
public record Version(long id, long size, Instant modified, Instant replaced, String etag) {}
