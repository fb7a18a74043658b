/** The {@code pcss} command. */
@NullMarked
package pcss.ops;

import org.jspecify.annotations.NullMarked;
