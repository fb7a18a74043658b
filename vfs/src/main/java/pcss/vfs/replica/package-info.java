/** What a storage needs from a cluster, with no protocol in it. */
@NullMarked
package pcss.vfs.replica;

import org.jspecify.annotations.NullMarked;
