package pcss.streaming.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import pcss.streaming.media.Ffmpeg;

/** ffmpeg, as the judge of what is made. Any complaint from it fails the test. */
final class Player {
  /** The base layer's header names the top layer as a reference, and never uses it. */
  private static final Pattern HARMLESS =
      Pattern.compile("Invalid ref frame dimensions|Last message repeated");

  private Player() {}

  /** A decoded picture or run of sound, or a packet. Times are in the stream's own unit. */
  record Frame(long time, long length, long bytes, String hash) {}

  /** Runs it with the words of each text, and each path, as arguments. Returns its output. */
  @CanIgnoreReturnValue
  static byte[] ffmpeg(Object... parts) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-loglevel", "warning", "-xerror"));
    for (Object part : parts) {
      arguments.addAll(
          part instanceof String words
              ? Splitter.on(' ').splitToList(words)
              : List.of(part.toString()));
    }
    Path log = Files.createTempFile("ffmpeg", ".log");
    try {
      Process process = Ffmpeg.command(arguments).redirectError(log.toFile()).start();
      byte[] output = process.getInputStream().readAllBytes();
      int status = process.onExit().join().exitValue();
      assertThat(Files.readAllLines(log)).allMatch(HARMLESS.asPredicate());
      assertThat(status).isZero();
      return output;
    } finally {
      Files.delete(log);
    }
  }

  /** The frames of the one stream that the arguments choose. */
  static List<Frame> frames(Object... parts) throws IOException {
    byte[] list = ffmpeg(Stream.concat(Stream.of(parts), Stream.of("-f framecrc -")).toArray());
    return new String(list, UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(Splitter.on(',').trimResults()::splitToList)
        .map(
            row ->
                new Frame(
                    Long.parseLong(row.get(2)),
                    Long.parseLong(row.get(3)),
                    Long.parseLong(row.get(4)),
                    row.get(5)))
        .toList();
  }

  static List<Frame> pictures(Path file) throws IOException {
    return frames("-i", file, "-map 0:v");
  }

  /** One channel, from -1 to 1. */
  static FloatBuffer sound(Path file) throws IOException {
    return ByteBuffer.wrap(ffmpeg("-i", file, "-map 0:a -af channelmap=0:mono -f f32be -"))
        .asFloatBuffer();
  }

  /** Reads the whole of a file from its start. */
  static Path save(WebmFile file, Path to) throws IOException {
    try (FileChannel out =
        FileChannel.open(to, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      while (out.position() < file.length()) {
        assertThat(out.write(file.next(out.position()))).isPositive();
      }
    }
    assertThat(to).hasSize(file.length());
    return to;
  }
}
