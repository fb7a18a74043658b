package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import pcss.streaming.segments.Layout;

/**
 * The ffmpeg command that turns a source into raw pictures of the top layer's size on one pipe, and
 * Opus on another. Both are Matroska, and keep the source's timestamps.
 *
 * <p>ffmpeg is not asked to interleave them or to fill their gaps, since it does either by holding
 * the whole gap in memory.
 */
final class Decoding {
  /** Added to every timestamp, since Matroska has no negative ones. */
  static final int OFFSET_MILLIS = 1000;

  /**
   * A picture belongs to the slot that its time, in slots, rounds down to after adding this. It is
   * not a half, where every other picture of a source at twice the rate would be on the edge.
   */
  static final double SLOT_ROUNDING = 0.2;

  /** How long before its first segment a resumed run starts, so that both codecs have settled. */
  private static final int LEAD_IN_SECONDS = 2;

  private static final Set<String> HDR = Set.of("smpte2084", "arib-std-b67");

  /** Takes 203 cd/m² for white, and rolls off highlights of up to 1,000. */
  private static final String TONE_MAP =
      "format=yuv420p10le,zscale=tin=%s:min=2020_ncl:pin=2020:t=linear:npl=203,format=gbrpf32le,"
          + "zscale=p=709,tonemap=mobius:desat=0:peak=5,zscale=t=709:m=709:r=limited";

  private final List<String> arguments = new ArrayList<>();

  private Decoding() {}

  static FfmpegRun start(Source source, Probe probe, Layout layout, int firstSegment, Path folder)
      throws IOException {
    int first = firstSegment * Layout.SEGMENT_SECONDS;
    int start = Math.max(0, first - LEAD_IN_SECONDS);
    Decoding command = new Decoding();
    command.add("-threads %d -filter_threads 1", Vp9Encoder.THREADS);
    if (source.indexed()) {
      command.add("-max_error_rate 0.2");
    }
    boolean seeks = start > 0 && source.indexed() && seekLandsBy(source, start, first, folder);
    command.input(source, seeks ? start : 0);
    command.add("-map 0:V:0 -vf %s", filters(probe, layout, folder));
    command.outputPictures();
    if (layout.audio() && probe.audioStream().isPresent()) {
      command.add("-map 0:%d -af atrim=start=%d", probe.audioStream().getAsInt(), start);
      command.add("-ar 48000 -ac 2 -c:a libopus -b:a %d -frame_duration 20", Layout.AUDIO_BITRATE);
      command.output(3);
    }
    FfmpegRun run = new FfmpegRun("error", command.arguments, folder);
    source.attach(run, true);
    return run;
  }

  /** After a long still, a seek may land on a key frame that is stored early but shown late. */
  private static boolean seekLandsBy(Source source, int start, int seconds, Path folder)
      throws IOException {
    Decoding command = new Decoding();
    command.input(source, start);
    command.add("-map 0:V:0 -frames:v 1 -s 2x2 -pix_fmt yuv420p");
    command.outputPictures();
    try (FfmpegRun run = new FfmpegRun("error", command.arguments, folder)) {
      Blocks pictures = new Blocks(run.output());
      return pictures.next() && pictures.millis() <= seconds * 1000L;
    }
  }

  /** Reads from the last key frame before {@code start}, with the times of an unbroken run. */
  private void input(Source source, int start) {
    if (start > 0) {
      add("-ss %d -noaccurate_seek -itsoffset %d", start, start);
    }
    arguments.addAll(source.arguments());
  }

  private void outputPictures() {
    add("-c:v rawvideo -threads 1 -enc_time_base 1/1000");
    output(1);
  }

  private void output(int pipe) {
    add("-map_metadata -1 -map_chapters -1 -output_ts_offset %dms", OFFSET_MILLIS);
    add("-f matroska -write_crc32 0 -cluster_size_limit 0 -flush_packets 1 pipe:%d", pipe);
  }

  @FormatMethod
  private void add(String words, Object... values) {
    Collections.addAll(arguments, String.format(Locale.ROOT, words, values).split(" "));
  }

  private static String filters(Probe probe, Layout layout, Path folder) throws IOException {
    Layout.Layer top = layout.layers().get(layout.layers().size() - 1);
    List<String> filters = new ArrayList<>();
    if (probe.interlaced()) {
      filters.add("yadif=deint=interlaced");
    }
    if (probe.averageRate() > 1.5 * layout.framesPerSecond()) {
      // Only saves scaling pictures that would be dropped.
      String slot = "*" + layout.framesPerSecond() + "+" + SLOT_ROUNDING + ")";
      filters.add("select='not(eq(floor(t" + slot + ",floor(prev_selected_t" + slot + "))'");
    }
    String scale =
        "scale=w="
            + side(top.width(), top.height() + "*dar")
            + ":h="
            + side(top.height(), top.width() + "/dar");
    if (HDR.contains(probe.transfer()) && canToneMap(folder)) {
      filters.add(scale + "," + TONE_MAP.replace("%s", probe.transfer()));
    } else {
      filters.add(
          scale + ":in_color_matrix=" + matrix(probe) + ":out_color_matrix=bt709:out_range=tv");
    }
    filters.add("format=yuv420p,pad=" + top.width() + ":" + top.height() + ":-1:-1,setsar=1");
    return String.join(",", filters);
  }

  /** The whole side, unless the picture has another shape, as after a phone was turned. */
  private static String side(int whole, String fitted) {
    return "'if(gt(" + fitted + "," + whole + "*0.93)," + whole + ",2*ceil(" + fitted + "/2))'";
  }

  /** Like players, takes a video that names no colour space for BT.709 only if it is HD. */
  private static String matrix(Probe probe) {
    if (!probe.matrix().equals("unknown")) {
      return "auto";
    }
    return probe.width() >= 1280 || probe.height() > 576 ? "bt709" : "bt601";
  }

  private static boolean canToneMap(Path folder) throws IOException {
    try (FfmpegRun run = new FfmpegRun("error", List.of("-filters"), folder)) {
      return new String(run.output().readAllBytes(), ISO_8859_1).contains(" zscale ");
    }
  }
}
