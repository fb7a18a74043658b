/** Replication: where copies go, how a write waits for them, and their repair. */
@NullMarked
package pcss.supernode.cluster.copies;

import org.jspecify.annotations.NullMarked;
