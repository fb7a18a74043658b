package pcss.client.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The user's own ffmpeg, which turns an input into fragmented MP4 with little delay. */
final class Capture implements AutoCloseable {
  private static final String FFMPEG = "ffmpeg";

  /** What ffmpeg returns when a signal has made it finish its output, as Ctrl-C does. */
  private static final int SIGNALLED = 255;

  private static final int BOX_HEAD_BYTES = 8;
  private static final int STOP_SECONDS = 15;
  private static final int REASON_LINES = 3;
  private static final Pattern LOG_PREFIX = Pattern.compile("^(\\[[^]]* @ [^]]*] *)+");

  /** Even sides of at most 1920 pixels. */
  private static final String SCALE =
      "scale='2*max(1,round(iw*min(1,1920/max(iw,ih))/2))'"
          + ":'2*max(1,round(ih*min(1,1920/max(iw,ih))/2))'";

  /** A fragment leaves every half second, and the header waits for the first. */
  private static final String OUTPUT =
      "-vf "
          + SCALE
          + " -pix_fmt yuv420p -fpsmax 60 -force_key_frames expr:gte(t,n_forced*2)"
          + " -c:a aac -b:a 128k -ac 2 -ar 48000 -map_chapters -1 -max_interleave_delta 500000"
          + " -movflags +frag_keyframe+delay_moov+default_base_moof -frag_duration 500000"
          + " -flush_packets 1 -f mp4 pipe:1";

  private final Process process;
  private final boolean fed;
  private final FutureTask<String> lastWords = new FutureTask<>(this::readLog);
  private volatile boolean stopped;

  Capture(LiveOptions options, Terminal terminal) throws IOException, InterruptedException {
    Programs programs = Programs.forLiveVideo(terminal.environment());
    List<String> arguments = new ArrayList<>(List.of("-nostats", "-loglevel", "error"));
    arguments.addAll(options.arguments());
    String encoder = encoder(programs.run(FFMPEG, List.of("-hide_banner", "-encoders")));
    arguments.addAll(List.of(("-c:v " + encoder + " " + OUTPUT).split(" ")));
    this.process = programs.command(FFMPEG, arguments).start();
    this.fed = options.readsStandardInput();
    inBackground(lastWords);
    if (fed) {
      inBackground(() -> feed(terminal.in()));
    }
  }

  /** The best of those that are listed, with its options. Every ffmpeg has the last. */
  private static String encoder(String listed) {
    if (listed.contains(" libx264 ")) {
      return "libx264 -preset veryfast -tune zerolatency -crf 23 -maxrate 6M -bufsize 6M";
    }
    return listed.contains(" libopenh264 ") ? "libopenh264 -b:v 4M" : "mpeg4 -q:v 4";
  }

  /**
   * Waits for the first fragment.
   *
   * @throws IOException with ffmpeg's reason, if none comes
   */
  InputStream recording() throws IOException, InterruptedException {
    InputStream rest = process.getInputStream();
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    // An MP4 file is a run of boxes, each of which starts with its size and its type.
    for (byte[] box = rest.readNBytes(BOX_HEAD_BYTES);
        box.length == BOX_HEAD_BYTES;
        box = rest.readNBytes(BOX_HEAD_BYTES)) {
      head.writeBytes(box);
      if (new String(box, US_ASCII).endsWith("moof")) {
        return new SequenceInputStream(new ByteArrayInputStream(head.toByteArray()), rest);
      }
      head.writeBytes(rest.readNBytes(ByteBuffer.wrap(box).getInt() - BOX_HEAD_BYTES));
    }
    requireSuccess();
    throw new IOException("The input ended before it gave any video.");
  }

  /** Waits for ffmpeg to end. */
  void requireSuccess() throws IOException, InterruptedException {
    int status = process.waitFor();
    if (status == 0 || status == SIGNALLED || stopped) {
      return;
    }
    try {
      String said = lastWords.get();
      throw said.contains("'0:V:0' matches no streams")
          ? new IOException("The input has no video.")
          : Programs.failure(FFMPEG, said.isEmpty() ? "it ended with status " + status : said);
    } catch (ExecutionException e) {
      throw new IOException("ffmpeg failed, and its reason cannot be read.", e);
    }
  }

  /**
   * Makes ffmpeg finish the recording. It is asked through its input, since a signal on top of the
   * one from Ctrl-C would make it abandon its output.
   */
  void stop() {
    stopped = true;
    // An input that has stalled keeps ffmpeg from listening. Unlike the process, its handle leaves
    // the pipes open, so what was written can still be read.
    CompletableFuture.delayedExecutor(STOP_SECONDS, TimeUnit.SECONDS)
        .execute(process.toHandle()::destroyForcibly);
    feed(new ByteArrayInputStream((fed ? "" : "q").getBytes(UTF_8)));
  }

  /** Gives ffmpeg these bytes as they come, and then the end of its standard input. */
  private void feed(InputStream in) {
    try (OutputStream out = process.getOutputStream()) {
      byte[] block = new byte[64 << 10];
      for (int count; (count = in.read(block)) >= 0; out.flush()) {
        out.write(block, 0, count);
      }
    } catch (IOException e) {
      // ffmpeg has ended or has been told to, and its status tells the rest.
    }
  }

  private String readLog() throws IOException {
    Deque<String> lines = new ArrayDeque<>();
    try (BufferedReader log = process.errorReader(UTF_8)) {
      for (String line; (line = log.readLine()) != null; ) {
        lines.addLast(LOG_PREFIX.matcher(line.strip()).replaceFirst(""));
        if (lines.size() > REASON_LINES) {
          lines.removeFirst();
        }
      }
    }
    return String.join("\n", lines).strip();
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "pcss-capture");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
