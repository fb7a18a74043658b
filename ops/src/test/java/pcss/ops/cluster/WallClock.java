package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import pcss.vfs.LocalFiles;

/** Sets a machine's date through libfaketime, and leaves its monotonic clock alone. */
final class WallClock {
  private WallClock() {}

  /** The first call must precede the machine's start. A later one acts within a second. */
  static void set(Machine machine, Duration ahead) throws IOException {
    Path file = machine.home.resolve("clock");
    LocalFiles.replace(file, "%+d\n".formatted(ahead.toSeconds()).getBytes(UTF_8));
    machine.environment.putAll(
        Map.of(
            "LD_PRELOAD", System.getProperty("faults.faketime"),
            "FAKETIME_TIMESTAMP_FILE", file.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            // With this workaround on, the JVM's timed waits return at once.
            "FAKETIME_FORCE_MONOTONIC_FIX", "0",
            "NO_FAKE_STAT", "1"));
  }
}
