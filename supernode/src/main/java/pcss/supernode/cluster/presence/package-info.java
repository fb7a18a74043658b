/** Which members are up, how far away they are, and messages between neighbours. */
@NullMarked
package pcss.supernode.cluster.presence;

import org.jspecify.annotations.NullMarked;
