/** The Maygh paper's experiment on a shop's images, with a synthetic trace. */
@NullMarked
package pcss.ops.sim.maygh;

import org.jspecify.annotations.NullMarked;
