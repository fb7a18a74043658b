/** Small pictures of photos, documents and videos, made in child processes and kept on disk. */
@NullMarked
package pcss.supernode.thumbnails;

import org.jspecify.annotations.NullMarked;
