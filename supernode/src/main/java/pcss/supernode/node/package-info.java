/** One running server: its settings, and the order in which its parts start and stop. */
@NullMarked
package pcss.supernode.node;

import org.jspecify.annotations.NullMarked;
