package pcss.client;

import java.time.Instant;

/** An earlier content of a file, and when a newer one took its place. */
public record Version(String id, long size, Instant modified, Instant replaced) {}
