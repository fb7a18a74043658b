/** Tells media files by their first bytes, and starts ffmpeg so that it reads nothing else. */
@NullMarked
package pcss.streaming.media;

import org.jspecify.annotations.NullMarked;
