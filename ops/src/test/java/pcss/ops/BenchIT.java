package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each benchmark runs through, at a size that says nothing about speed. {@code cluster} is left
 * out, since starting its nodes takes over a minute at any size.
 */
@Timeout(300)
class BenchIT {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "sftp, put.openssh.ratio",
    "sshfs, tree.rclone.ratio",
    "http, small-100k.nginx.ratio",
    "search, p95.ms",
    "start, idle.MB",
    "edit, large.new-chunks.KiB",
    "large, http.get.s",
    "scale, delete.cost.ratio",
    "planner, join.p99.ms",
    "encode, 720p30.processor-per-second.s"
  })
  void aBenchmarkReportsItsFiguresAndLeavesNothingBehind(String name, String figure)
      throws Exception {
    assumeTrue(
        Files.isWritable(Path.of("/dev/fuse")) || !name.matches("sshfs|edit"),
        "sshfs needs /dev/fuse");
    ProcessBuilder command =
        new ProcessBuilder(
                "../pcss",
                "bench",
                name,
                "--json",
                "--rounds=1",
                "--scale=0.002",
                "--dir",
                scratch.toString())
            .redirectErrorStream(true);
    command.environment().put("JAVA_OPTS", ShortLife.OPTIONS);
    Process bench = command.start();
    List<String> lines = new String(bench.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(bench.waitFor()).as(lines.toString()).isZero();
    JsonNode figures = new ObjectMapper().readTree(lines.get(lines.size() - 1)).get("figures");
    assertThat(figures.path(name + "." + figure).asDouble()).isPositive();
    assertThat(scratch).isEmptyDirectory();
  }
}
