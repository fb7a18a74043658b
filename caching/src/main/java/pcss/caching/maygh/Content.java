package pcss.caching.maygh;

/** An object as one swarm knows it. The same hash in another swarm is other content. */
public record Content(String swarm, String hash) {}
