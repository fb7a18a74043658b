/** The coordinator of browsers that deliver a link's content to each other. */
@NullMarked
package pcss.supernode.peers;

import org.jspecify.annotations.NullMarked;
