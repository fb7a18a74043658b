package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import pcss.streaming.media.Ffmpeg;

/** Makes clips with ffmpeg, and encodes them in this process, which saves starting a JVM. */
record Studio(Path folder) {
  /** Filters that make a picture's brightness tell its time, for up to seven seconds. */
  static final String CLOCK = "geq=lum=16+30*T:cb=128:cr=128";

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Said(byte[] output, String log) {}

  /** Runs ffmpeg in the folder, whether or not it succeeds. */
  Said ffmpeg(String arguments) throws IOException {
    Path log = folder.resolve("studio.log");
    Process process =
        Ffmpeg.command(List.of(("-y " + arguments).split(" ")))
            .directory(folder.toFile())
            .redirectError(log.toFile())
            .start();
    byte[] output = process.getInputStream().readAllBytes();
    process.onExit().join();
    return new Said(output, new String(Files.readAllBytes(log), UTF_8));
  }

  /** What ffmpeg writes to standard output, with no complaint. */
  byte[] output(String arguments) throws IOException {
    Said said = ffmpeg("-v error " + arguments);
    assertThat(said.log()).isEmpty();
    return said.output();
  }

  Path clip(String name, String arguments) throws IOException {
    output(arguments + " " + name);
    return folder.resolve(name);
  }

  Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  Result encode(Path video) throws IOException {
    return encode(new Order(video, null, 0), InputStream.nullInputStream());
  }

  Result encode(Order order, InputStream live) throws IOException {
    Result result = new Result(this);
    new Job(order, live, folder, result).run();
    return result;
  }
}
