package pcss.caching.content;

/**
 * A chunk that is wanted.
 *
 * @param hash its SHA-256, in lower-case hexadecimal
 * @param content the id of the content that it is read for, which is greater for a younger one; 0
 *     if unknown
 */
public record Chunk(String hash, long content) {}
