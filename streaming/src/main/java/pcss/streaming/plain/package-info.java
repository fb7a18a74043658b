/** Layered video for players that know nothing of layers: one WebM file, and HLS. */
@NullMarked
package pcss.streaming.plain;

import org.jspecify.annotations.NullMarked;
