/** Calls from node to node, many at once over a few TLS connections. */
@NullMarked
package pcss.supernode.cluster.link;

import org.jspecify.annotations.NullMarked;
