/** The distributed hash table that says which nodes hold a content. */
@NullMarked
package pcss.supernode.cluster.references;

import org.jspecify.annotations.NullMarked;
