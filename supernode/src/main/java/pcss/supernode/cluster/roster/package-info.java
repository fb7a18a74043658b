/** Who belongs to the cluster. The roster is a record in the journal, with a copy on disk. */
@NullMarked
package pcss.supernode.cluster.roster;

import org.jspecify.annotations.NullMarked;
