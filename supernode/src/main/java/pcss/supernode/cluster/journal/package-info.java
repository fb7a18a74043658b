/** The journal on Apache Ratis: appends, current reads, snapshots, and who votes. */
@NullMarked
package pcss.supernode.cluster.journal;

import org.jspecify.annotations.NullMarked;
