/** The stored form of layered video, which docs/encoding.md specifies. */
@NullMarked
package pcss.streaming.segments;

import org.jspecify.annotations.NullMarked;
