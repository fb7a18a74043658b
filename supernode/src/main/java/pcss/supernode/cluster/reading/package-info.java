/** Reads of chunks that this node does not store, through the caches and the references. */
@NullMarked
package pcss.supernode.cluster.reading;

import org.jspecify.annotations.NullMarked;
