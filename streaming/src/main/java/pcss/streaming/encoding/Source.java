package pcss.streaming.encoding;

import java.io.IOException;
import java.util.List;
import pcss.streaming.media.Container;

/** A video of a known container, which ffmpeg reads twice: once to probe it, once to decode. */
interface Source {
  /** Whether its container states its exact length and can be entered at any key frame. */
  boolean indexed();

  /** ffmpeg's arguments for reading it. */
  List<String> arguments();

  /** Gives a process that was started with those arguments what it needs, from the start. */
  default void attach(FfmpegRun run, boolean last) throws IOException {}

  static Container container(byte[] head) throws EncodingException {
    if (head.length == 0) {
      throw new EncodingException("The video is empty.");
    }
    return Container.of(head)
        .orElseThrow(
            () ->
                new EncodingException("This is not a video, or not in a format that pcss reads."));
  }
}
