/**
 * Makes layered segments from a file or a live input. {@link Encoder} is the server's end; all that
 * reads the video runs in a child process, from {@link EncoderMain}.
 */
@NullMarked
package pcss.streaming.encoding;

import org.jspecify.annotations.NullMarked;
