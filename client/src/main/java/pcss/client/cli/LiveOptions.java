package pcss.client.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code pcss stream --live}, and what they mean to ffmpeg. */
final class LiveOptions {
  private static final Pattern STANDARD_INPUT = Pattern.compile("-|pipe:0?|/dev/stdin");

  /** These deliver as fast as they are read. Other protocols, devices and pipes set the pace. */
  private static final Pattern STORED = Pattern.compile("(?is)(https?|s?ftp|file|concat):.*");

  @Option(
      names = "--live",
      paramLabel = "INPUT",
      required = true,
      description = "Publish what ffmpeg reads from this file, device or URL, until Ctrl-C.")
  private String input = "";

  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      description = "The input's format, such as lavfi, x11grab or avfoundation.")
  private @Nullable String format;

  @Option(
      names = "-o",
      paramLabel = "NAME=VALUE",
      description = "One of ffmpeg's options for the input, such as framerate=30.")
  private Map<String, String> options = new LinkedHashMap<>();

  @Option(names = "--audio", paramLabel = "INPUT", description = "Take the sound from here.")
  private @Nullable String audio;

  @Option(
      names = "--audio-format",
      paramLabel = "FORMAT",
      description = "That input's format, such as pulse or alsa.")
  private @Nullable String audioFormat;

  @Option(
      names = "--pace",
      negatable = true,
      description = "Read in real time (default: for files, HTTP and lavfi).")
  private @Nullable Boolean pace;

  @Option(names = "--share", description = "Also print a link that needs no login.")
  boolean share;

  boolean readsStandardInput() {
    return STANDARD_INPUT.matcher(input).matches();
  }

  /** The arguments that open the inputs, and choose a picture and any sound from them. */
  List<String> arguments() throws IOException {
    if (audio == null && audioFormat != null) {
      throw new IOException("--audio-format needs --audio; see pcss stream --help.");
    }
    List<String> arguments = new ArrayList<>();
    options.forEach(
        (name, value) -> Collections.addAll(arguments, name.replaceFirst("^-?", "-"), value));
    arguments.addAll(opening(readsStandardInput() ? "pipe:0" : input, format));
    if (audio != null) {
      arguments.addAll(opening(audio, audioFormat));
      arguments.add("-shortest");
    }
    Collections.addAll(arguments, "-map", "0:V:0", "-map", audio == null ? "0:a:0?" : "1:a:0");
    return arguments;
  }

  private List<String> opening(String source, @Nullable String sourceFormat) throws IOException {
    DriveCommand.requireNamed(List.of(source));
    boolean generated = "lavfi".equals(sourceFormat);
    boolean file = !generated && new File(source).isFile();
    List<String> arguments = new ArrayList<>();
    if (requireNonNullElse(pace, generated || file || STORED.matcher(source).matches())) {
      arguments.add("-re");
    }
    if (sourceFormat != null) {
      Collections.addAll(arguments, "-f", sourceFormat);
    }
    // Or ffmpeg would take what comes before a colon in the name for a protocol.
    Collections.addAll(arguments, "-i", file && source.contains(":") ? "file:" + source : source);
    return arguments;
  }
}
