/** The file system as protocols use it. Start at {@link pcss.vfs.drive.Storage}. */
@NullMarked
package pcss.vfs.drive;

import org.jspecify.annotations.NullMarked;
