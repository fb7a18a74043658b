package pcss.streaming.tracker;

import java.util.List;

/**
 * A browser's offer to relay.
 *
 * @param peer the id by which other browsers reach it
 * @param swarm it may exchange layers only with the others of this name
 * @param segment the one that it is playing
 * @param upload the most that it will send, in bits a second
 * @param ratio the most that it sends for each byte that it gets
 * @param avoid the peers that have lately failed it
 */
public record Offer(
    String peer, String swarm, int segment, long upload, double ratio, List<String> avoid) {}
