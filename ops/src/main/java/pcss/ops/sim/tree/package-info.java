/** The levels of the content cache beside plain LRU, on the thesis's tree. */
@NullMarked
package pcss.ops.sim.tree;

import org.jspecify.annotations.NullMarked;
