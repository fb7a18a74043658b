package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real file system of 96 MiB, which takes root to mount. */
class FullDiskIT {
  @TempDir Path home;
  private Path disk;
  private boolean mounted;

  private static boolean succeeds(String... command) throws IOException {
    return new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue() == 0;
  }

  @BeforeEach
  void mount() throws IOException {
    disk = Files.createDirectory(home.resolve("disk"));
    mounted = succeeds("mount", "-t", "tmpfs", "-o", "size=96m", "pcss-test", disk.toString());
    assumeTrue(mounted, "mounting a small file system needs root");
  }

  @AfterEach
  void unmount() throws IOException {
    assertThat(!mounted || succeeds("umount", "-l", disk.toString())).isTrue();
  }

  @Test
  void uploadsThatFillTheDiskAreRefusedUntilSomethingIsDeleted() throws IOException {
    try (Server server = new Server(home, disk.resolve("data"))) {
      Shell user = server.newUser();
      user.run("random precious 1M; random huge 120M; random later 40M; drive 'put precious'");
      assertThat(user.fail("drive 'put huge'")).contains("pcss: The server's disk is full.");
      assertThat(user.fail("api /files/precious -T later")).contains("507", "disk is full");
      user.run("api /files/precious | cmp - precious; drive 'rm huge'");
      user.awaitSuccess("api /files/later -T later");
      user.run("api /files/later | cmp - later");
    }
  }

  @Test
  void aDiskThatAnotherProgramFillsStillServesReadsAndDeletesAlsoAfterARestart()
      throws IOException {
    try (Server server = new Server(home, disk.resolve("data"))) {
      Shell user = server.newUser();
      user.run("random precious 1M; drive 'put precious' 'put precious one' 'put precious two'");
      user.fail("cat /dev/zero > ../disk/filler");
      assertThat(user.fail("echo x | api /files/new -T -")).contains("507", "disk is full");
      user.run("drive 'rm one' 'get precious back'; cmp precious back");
      server.kill();
      server.start();
      user.run("api /files/two -X DELETE; api /files/precious | cmp - precious; rm ../disk/filler");
      user.run("echo quince | api /files/new.txt -T -");
      user.awaitSuccess("search quince | grep new.txt");
    }
  }
}
