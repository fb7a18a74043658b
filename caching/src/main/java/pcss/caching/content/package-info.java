/** The multi-level cache of chunks: memory, disk, and edge nodes that each hold a band of ages. */
@NullMarked
package pcss.caching.content;

import org.jspecify.annotations.NullMarked;
