/** Immutable chunks named by SHA-256, in append-only pack files. Internal. */
@NullMarked
package pcss.vfs.chunks;

import org.jspecify.annotations.NullMarked;
