/** RTDc beside other lookup caches, on a Chord ring. */
@NullMarked
package pcss.ops.sim.rtdc;

import org.jspecify.annotations.NullMarked;
