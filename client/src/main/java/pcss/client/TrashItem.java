package pcss.client;

import java.time.Instant;

/** A deleted file or folder, and the path that it had. */
public record TrashItem(String id, String path, Entry.Type type, long size, Instant deleted) {}
