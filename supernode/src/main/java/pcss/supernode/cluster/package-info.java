/** A node's life in a cluster: joining, its engines, and what an admin can ask of it. */
@NullMarked
package pcss.supernode.cluster;

import org.jspecify.annotations.NullMarked;
