/** What the simulations of {@code pcss sim} share. Each has a package below this one. */
@NullMarked
package pcss.ops.sim;

import org.jspecify.annotations.NullMarked;
