package pcss.supernode.cluster.reading;

/**
 * What a node's caches have done since it started. Hits and fetches are counted in chunks, lookups
 * in reads of a content. Background reads are left out.
 *
 * @param edgeFetches chunks that came through an edge node, from its cache or not
 * @param edgeFailures times that an edge was slow, unreachable or sent wrong bytes
 * @param diskFaults damaged cache files, and writes to the cache that failed or had no room
 * @param cachedLookups lookups that this node's own cache answered
 * @param failedLookups lookups that had no answer in time
 * @param staleReferences references that named the wrong nodes
 * @param lookupNanos the time that all lookups took together
 * @param feedFetches chunks of video that came from the node that the tracker named
 * @param relayed chunks of video that went to other nodes in that way
 */
public record CacheStats(
    long memoryHits,
    long diskHits,
    long edgeFetches,
    long holderFetches,
    long memoryBytes,
    long diskBytes,
    long edgeFailures,
    long diskFaults,
    long references,
    long cachedLookups,
    long neighbourLookups,
    long ownerLookups,
    long failedLookups,
    long staleReferences,
    long lookupNanos,
    long feedFetches,
    long relayed) {}
