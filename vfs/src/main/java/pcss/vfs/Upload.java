package pcss.vfs;

import java.time.Instant;

/**
 * A file that arrives in parts. It appears at its path, whole, when {@code offset} reaches {@code
 * length}.
 *
 * @param offset how many bytes are durable
 * @param metadata the client's own text, kept to be handed back
 */
public record Upload(
    long id, DrivePath path, long length, long offset, Instant expires, String metadata) {}
