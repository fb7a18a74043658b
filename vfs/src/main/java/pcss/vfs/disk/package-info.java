/** The data directory, its free space, and the seam through which all syncs pass. Internal. */
@NullMarked
package pcss.vfs.disk;

import org.jspecify.annotations.NullMarked;
