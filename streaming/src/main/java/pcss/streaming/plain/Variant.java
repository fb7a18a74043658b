package pcss.streaming.plain;

import java.io.IOException;
import pcss.streaming.segments.Layout;

/** One quality of a video in HLS, with its sound, as fragmented MP4. */
interface Variant {
  /** What the names of its playlist and parts start with. */
  String name();

  /** As RFC 6381 writes them. */
  String codecs();

  Layout.Layer size();

  /** What it aims for, in bit/s. */
  long bitrate();

  byte[] head() throws IOException;

  byte[] fragment(int segment) throws IOException;
}
