package pcss.client.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssClient;
import pcss.client.wire.RemotePaths;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "stream",
    description = "Encode a video in the drive for playing, or publish a live one.",
    sortOptions = false,
    customSynopsis = {
      "pcss stream [--no-wait] REMOTE",
      "       pcss stream --drop REMOTE",
      "       pcss stream --live INPUT [-f FORMAT] [--share] [OPTION]... [REMOTE]"
    },
    footer = {
      "",
      "A test picture:  pcss stream --live testsrc2 -f lavfi",
      "A camera:        pcss stream --live /dev/video0 -o video_size=1280x720 \\",
      "                     --audio default --audio-format pulse"
    })
final class StreamCommand extends DriveCommand {
  private static final long POLL_MILLIS = 500;
  private static final String LIVE_FOLDER = "/Live/";

  @Parameters(
      paramLabel = "REMOTE",
      arity = "0..1",
      description = "The video, or where to record (default: a dated name in /Live/).")
  private @Nullable String remote;

  @Option(names = "--no-wait", description = "Start the encoding, and return at once.")
  private boolean noWait;

  @Option(names = "--drop", description = "Delete the layers, and keep the file.")
  private boolean drop;

  @ArgGroup(exclusive = false)
  private @Nullable LiveOptions live;

  @Override
  void run(PcssClient drive) throws IOException, InterruptedException {
    if (Stream.of(noWait, drop, live != null).filter(asked -> asked).count() > 1) {
      throw new IOException("These options do not go together; see pcss stream --help.");
    }
    requireNamed(Stream.ofNullable(remote).toList());
    if (live != null) {
      new Broadcast(drive, output, live).run(recordingPath());
    } else if (remote == null) {
      throw new IOException("Name a video in the drive; see pcss stream --help.");
    } else if (drop) {
      VideoStream stream = VideoStream.ofFile(drive, remote);
      stream.drop(drive);
      output.line(
          "Dropped the layers of " + stream.path() + ".",
          json -> json.put("path", stream.path()).put("dropped", true));
    } else {
      report(awaitEnd(drive, VideoStream.ofFile(drive, remote)));
    }
  }

  private String recordingPath() {
    String given = requireNonNullElse(remote, LIVE_FOLDER);
    String now =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH.mm.ss", Locale.ROOT)
            .format(LocalDateTime.now(ZoneId.systemDefault()));
    return given.endsWith("/") ? RemotePaths.child(given, now + ".mp4") : given;
  }

  private VideoStream awaitEnd(PcssClient drive, VideoStream started)
      throws IOException, InterruptedException {
    VideoStream stream = started;
    try (StatusLine line = new StatusLine(output.terminal())) {
      for (; stream.isEncoding() && !noWait; stream = stream.refresh(drive)) {
        stream.drawProgress(line);
        Thread.sleep(POLL_MILLIS);
      }
    }
    return stream;
  }

  private void report(VideoStream stream) throws IOException {
    if (stream.error().isPresent()) {
      throw new IOException(stream.error().get());
    }
    String verb = stream.isEncoding() ? "Encoding; watch at " : "Watch at ";
    output.print(
        stream.layers() + verb + Terminal.plain(stream.player()),
        json -> json.setAll(stream.json()));
  }
}
