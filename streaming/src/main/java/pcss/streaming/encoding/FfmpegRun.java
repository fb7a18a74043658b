package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import pcss.streaming.media.Ffmpeg;

/** One ffmpeg, with bounded memory, a bounded log, and a second output at {@code pipe:3}. */
final class FfmpegRun implements Closeable {
  /**
   * Java can set no limits and has no third pipe, so a shell moves standard error's. The limits are
   * 4 GiB of memory and 1 MiB of log, past which messages are lost.
   */
  private static final String SHELL =
      "exec 3>&2 2>\"$0\"; trap '' XFSZ; ulimit -c 0; ulimit -d 4194304; ulimit -f 2048;"
          + " exec \"$@\"";

  private static final Pattern ERROR =
      Pattern.compile("(?:\\[[^]]* @ [^]]*] )*\\[(?:error|fatal|panic)] +(.*\\w.*)");
  private static final int MAX_REASON_LENGTH = 120;
  private static final int TOLD_TO_STOP = 255;

  private final Process process;
  private final Path log;

  /** Logs messages of {@code level} and worse, into a file in {@code folder}. */
  FfmpegRun(String level, List<String> arguments, Path folder) throws IOException {
    log = folder.resolve("ffmpeg.log");
    ProcessBuilder builder = Ffmpeg.command(arguments);
    builder.command().addAll(1, List.of("-loglevel", "level+" + level));
    builder.command().addAll(0, List.of("/bin/sh", "-c", SHELL, log.toString()));
    process = builder.start();
  }

  OutputStream input() {
    return process.getOutputStream();
  }

  InputStream output() {
    return process.getInputStream();
  }

  InputStream secondOutput() {
    return process.getErrorStream();
  }

  /** Waits for its end. */
  boolean succeeded() {
    return process.onExit().join().exitValue() == 0;
  }

  List<String> log() throws IOException {
    return Files.readAllLines(log, ISO_8859_1);
  }

  /** The first error that it logged, without any word that may be a path. */
  Optional<String> error() throws IOException {
    return log().stream()
        .map(ERROR::matcher)
        .filter(Matcher::matches)
        .map(line -> line.group(1).replaceAll("(file|pipe):.*(: |$)|[^ -~]|[. ]+$", ""))
        .filter(text -> !text.isEmpty())
        .map(text -> text.substring(0, Math.min(text.length(), MAX_REASON_LENGTH)))
        .findFirst();
  }

  /** Why the video could not be read. Waits for its end. */
  EncodingException failure() throws IOException {
    int status = process.onExit().join().exitValue();
    Optional<String> error = error();
    // Of itself, it never fails without a word.
    if (status == TOLD_TO_STOP || (status != 0 && error.isEmpty())) {
      return new EncodingException(EncodingException.KILLED);
    }
    return new EncodingException(
        "The video is damaged, or ffmpeg cannot decode it ("
            + error.orElse("no picture was found")
            + ").");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
