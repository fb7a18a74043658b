package pcss.streaming.media;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds ffmpeg, and makes commands that let it read one local input of a known format. */
public final class Ffmpeg {
  public static final String MISSING =
      "Video needs ffmpeg on the server; install it, such as Debian's ffmpeg.";

  /** Enough for 8K video and 50 megapixel stills. */
  public static final int MAX_PIXELS = 52_000_000;

  private static final int MAX_ALLOCATION_BYTES = 256 << 20;

  private Ffmpeg() {}

  /** Looks along the PATH each time, so that installing ffmpeg takes no restart. */
  public static Optional<Path> find() {
    return Splitter.on(File.pathSeparatorChar)
        .splitToStream(System.getenv().getOrDefault("PATH", ""))
        .flatMap(folder -> Stream.of(new File(folder, "ffmpeg"), new File(folder, "ffmpeg.exe")))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst();
  }

  /**
   * Runs ffmpeg without the server's environment, which may hold passwords.
   *
   * @throws IOException if it is not installed
   */
  public static ProcessBuilder command(List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(find().orElseThrow(() -> new IOException(MISSING)).toString());
    Collections.addAll(command, "-nostdin", "-hide_banner", "-nostats");
    Collections.addAll(command, "-max_alloc", Integer.toString(MAX_ALLOCATION_BYTES));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().retainAll(Set.of("SystemRoot"));
    return builder;
  }

  /** The arguments that read a file. Other options for this input go before them. */
  public static List<String> reading(Path file, String demuxer) {
    return input("file", file.toAbsolutePath().toString(), demuxer);
  }

  /** The arguments that read standard input. */
  public static List<String> readingPipe(String demuxer) {
    return input("pipe", "0", demuxer);
  }

  private static List<String> input(String protocol, String name, String demuxer) {
    List<String> arguments = new ArrayList<>();
    Collections.addAll(arguments, "-max_pixels", Integer.toString(MAX_PIXELS));
    Collections.addAll(arguments, "-protocol_whitelist", protocol, "-f", demuxer);
    Collections.addAll(arguments, "-i", protocol + ":" + name);
    return arguments;
  }
}
