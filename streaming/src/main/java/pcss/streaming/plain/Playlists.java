package pcss.streaming.plain;

import java.util.List;
import pcss.streaming.segments.Layout;

/** The text of HLS playlists, as RFC 8216 has it. */
final class Playlists {
  static final String PLAYLIST = ".m3u8";

  private static final String START = "#EXTM3U\n#EXT-X-VERSION:7\n#EXT-X-INDEPENDENT-SEGMENTS\n";

  /** How far before the end a live viewer starts. */
  private static final int LIVE_SECONDS = 2 * Layout.SEGMENT_SECONDS;

  private Playlists() {}

  static String master(Layout layout, List<Variant> variants) {
    StringBuilder text = new StringBuilder(START);
    for (Variant variant : variants) {
      // The peak is not known ahead. The encoders' buffers keep a segment near this bound.
      text.append("#EXT-X-STREAM-INF:BANDWIDTH=" + variant.bitrate() * 3 / 2)
          .append(",AVERAGE-BANDWIDTH=" + variant.bitrate())
          .append(",CODECS=\"" + variant.codecs() + "\"")
          .append(",RESOLUTION=" + variant.size().width() + "x" + variant.size().height())
          .append(",FRAME-RATE=" + layout.framesPerSecond() + "\n")
          .append(variant.name() + PLAYLIST + "\n");
    }
    return text.toString();
  }

  /** It is an event even when complete, since a playlist may change only by growing. */
  static String media(Footage footage, Variant variant) {
    // In this order, each answer covers the one before it although the footage grows.
    boolean complete = footage.complete();
    int segments = footage.segments();
    double seconds = footage.seconds();
    StringBuilder text =
        new StringBuilder(START)
            .append("#EXT-X-TARGETDURATION:" + Layout.SEGMENT_SECONDS + "\n")
            // It is the default, but without it Chromium never loads a playlist again.
            .append("#EXT-X-MEDIA-SEQUENCE:0\n")
            .append("#EXT-X-PLAYLIST-TYPE:EVENT\n")
            .append("#EXT-X-START:TIME-OFFSET=" + (footage.live() ? -LIVE_SECONDS : 0) + "\n")
            .append("#EXT-X-MAP:URI=\"" + variant.name() + "-init.mp4\"\n");
    for (int i = 0; i < segments; i++) {
      double left = seconds - (double) i * Layout.SEGMENT_SECONDS;
      text.append("#EXTINF:" + Math.round(Math.min(Layout.SEGMENT_SECONDS, left) * 1000) / 1000.0)
          .append(",\n" + variant.name() + "-" + i + ".m4s\n");
    }
    return text.append(complete ? "#EXT-X-ENDLIST\n" : "").toString();
  }
}
