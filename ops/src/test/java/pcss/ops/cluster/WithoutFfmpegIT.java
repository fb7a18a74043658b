package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server on a machine that has every program but ffmpeg. */
class WithoutFfmpegIT {
  @Test
  void filesWorkAndStreamsSayWhatToInstall(@TempDir Path folder) throws IOException {
    Path programs = Files.createDirectory(folder.resolve("bin"));
    for (File program : new File("/usr/bin").listFiles((in, name) -> !name.equals("ffmpeg"))) {
      Files.createSymbolicLink(programs.resolve(program.getName()), program.toPath());
    }
    try (Fleet fleet = new Fleet(folder, "")) {
      Machine machine = fleet.add("home");
      machine.environment.put("PATH", programs.toString());
      machine.environment.put("JAVA_HOME", System.getProperty("java.home"));
      machine.start();

      machine.put("/film.mp4", "some bytes");
      assertThat(machine.call("POST", "/streams", "{\"path\":\"/film.mp4\"}").expect(501).text())
          .contains("install", "ffmpeg");
      assertThat(machine.read("/film.mp4")).isEqualTo("some bytes");
    } finally {
      // JUnit would warn of each link.
      for (File link : programs.toFile().listFiles()) {
        Files.delete(link.toPath());
      }
    }
  }
}
