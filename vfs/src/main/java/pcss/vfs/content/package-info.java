/** A file's bytes as a list of chunks: cutting, reading and editing. Internal. */
@NullMarked
package pcss.vfs.content;

import org.jspecify.annotations.NullMarked;
