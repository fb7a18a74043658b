/** Gets layers to viewers: the tracker's place among the nodes, and relaying as it plans. */
@NullMarked
package pcss.supernode.delivery;

import org.jspecify.annotations.NullMarked;
