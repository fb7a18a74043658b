/** Links and folders shared between users, and the tree that each user sees as a result. */
@NullMarked
package pcss.supernode.shares;

import org.jspecify.annotations.NullMarked;
