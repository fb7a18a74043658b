package pcss.supernode.thumbnails;

/** An upright sRGB picture without metadata, as {@code image/jpeg} or {@code image/png}. */
@SuppressWarnings("ArrayRecordComponent") // Only ever sent, never compared.
public record Thumbnail(byte[] bytes, String mediaType) {}
