/** The values that every layer of the file system shares. {@code pcss.vfs.drive} is the way in. */
@NullMarked
package pcss.vfs;

import org.jspecify.annotations.NullMarked;
