package pcss.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A link, or a folder shared with a user.
 *
 * @param url null unless it is a link
 * @param path null while the entry is in the trash, or gone
 * @param user null for a link
 */
public record Share(
    String id,
    @Nullable String url,
    @Nullable String path,
    @Nullable String user,
    boolean writable,
    boolean hasPassword,
    @Nullable Instant expires) {}
