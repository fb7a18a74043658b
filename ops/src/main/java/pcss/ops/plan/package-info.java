/** The calculations behind {@code pcss plan}. */
@NullMarked
package pcss.ops.plan;

import org.jspecify.annotations.NullMarked;
