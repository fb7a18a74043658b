package pcss.streaming.encoding;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import pcss.streaming.media.Ffmpeg;

/**
 * What ffmpeg says of a video and of its first picture, once that is upright. It is read from
 * ffmpeg's log, since ffprobe may be absent. A file's tags can imitate those lines, so nothing here
 * is more than a number or a word.
 *
 * @param width as it is shown, in square pixels
 * @param rate the pictures a second at which all timestamps fit, or 0
 * @param averageRate pictures a second, or 0
 * @param matrix ffmpeg's name for the colour space
 * @param transfer ffmpeg's name for the transfer function
 * @param audioStream the number of the stream to play, if there is one
 * @param seconds 0 if it is unknown
 */
record Probe(
    double width,
    int height,
    double rate,
    double averageRate,
    boolean interlaced,
    String matrix,
    String transfer,
    OptionalInt audioStream,
    double seconds) {
  private static final String STREAM = "^\\[info] {2,5}Stream #0:(\\d{1,4})\\S*: ";
  private static final String PICTURE = "^\\[Parsed_showinfo.*";
  private static final String AUDIO = STREAM + "Audio: (?!none).* [1-9]\\d* Hz, (?!0 channels)";

  static Probe of(Source source, Path folder) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-threads", "1"));
    arguments.addAll(source.arguments());
    // A capital V passes over cover art.
    Collections.addAll(arguments, "-map 0:V:0 -vf showinfo -frames:v 1 -f null -".split(" "));
    try (FfmpegRun run = new FfmpegRun("info", arguments, folder)) {
      source.attach(run, false);
      boolean succeeded = run.succeeded();
      List<String> log = run.log();
      List<String> input = log.stream().takeWhile(line -> !line.contains("] Output #0")).toList();
      Optional<Matcher> video = find(input, STREAM + "Video: (?!.*\\(attached pic\\))(.*)");
      Optional<Matcher> picture =
          find(log, PICTURE + " sar:(\\d+)/(\\d+) s:(\\d{1,6})x(\\d{1,6}) i:(.)");
      if (video.isEmpty() && find(input, STREAM + "Audio: ").isPresent()) {
        throw new EncodingException("This has sound but no video.");
      } else if (find(log, "exceeds specified max pixel count").isPresent()) {
        throw new EncodingException(
            "The video's pictures have more than "
                + Ffmpeg.MAX_PIXELS / 1_000_000
                + " megapixels.");
      } else if (!succeeded || video.isEmpty() || picture.isEmpty()) {
        throw run.failure();
      }
      return parse(log, input, video.get().group(2), picture.get());
    }
  }

  private static Probe parse(List<String> log, List<String> input, String video, Matcher picture) {
    double pixelShape = ratio(picture);
    return new Probe(
        number(picture, 3) * (pixelShape > 0 ? pixelShape : 1),
        (int) number(picture, 4),
        find(log, PICTURE + "config in .* frame_rate: (\\d+)/(\\d+)").map(Probe::ratio).orElse(0.0),
        find(List.of(video), ", (\\d+(\\.\\d+)?) fps").map(fps -> number(fps, 1)).orElse(0.0),
        !picture.group(5).equals("P") || video.contains(" first"),
        word(log, "color_space"),
        word(log, "color_trc"),
        find(input, AUDIO + ".*\\(default\\)").or(() -> find(input, AUDIO)).stream()
            .mapToInt(stream -> (int) number(stream, 1))
            .findFirst(),
        find(input, "^\\[info] +Duration: (\\d+):(\\d+):(\\d+\\.\\d+)")
            .filter(time -> find(input, "Estimating duration from bitrate").isEmpty())
            .map(time -> 3600 * number(time, 1) + 60 * number(time, 2) + number(time, 3))
            .orElse(0.0));
  }

  private static Optional<Matcher> find(List<String> lines, String pattern) {
    return lines.stream().map(Pattern.compile(pattern)::matcher).filter(Matcher::find).findFirst();
  }

  private static String word(List<String> log, String name) {
    return find(log, name + ":([\\w-]+)").map(found -> found.group(1)).orElse("unknown");
  }

  private static double number(Matcher found, int group) {
    return Double.parseDouble(found.group(group));
  }

  private static double ratio(Matcher found) {
    return number(found, 2) == 0 ? 0 : number(found, 1) / number(found, 2);
  }
}
