package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryIT {
  @TempDir Path home;

  @Test
  void aFlippedBitIsFoundByTheScrubAndNeverServed() throws IOException {
    try (Server server = new Server(home)) {
      Shell user = server.newUser();
      user.run("random photo.jpg 3M; drive 'put photo.jpg'");
      server.stop();
      Path pack = server.data.resolve("packs/0000000001.pack");
      byte[] bytes = Files.readAllBytes(pack);
      bytes[2_000_000] ^= 1;
      Files.write(pack, bytes);
      Files.deleteIfExists(server.data.resolve("scrub"));
      server.start();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  server.log().contains("The scrub found damage in " + user.name + ":/photo.jpg"));

      assertThat(user.fail("drive 'get photo.jpg back'")).contains("/photo.jpg is damaged");
      assertThat(user.fail("api /files/photo.jpg -o back")).contains("curl: (");
      assertThat(user.fail("api /files/photo.jpg -r 1999000-2001000"))
          .contains("500", "/photo.jpg is damaged");
      assertThat(user.fail("pcss fsck --data \"$DATA\""))
          .contains(user.name + ":/photo.jpg", "Found 1 problem");
      user.run("api /files/photo.jpg -T photo.jpg; api /files/photo.jpg | cmp - photo.jpg");
    }
  }

  @Test
  void aBackupTakenWhileServingRestoresAndExports() throws IOException {
    Path backup = home.resolve("backup");
    String hostKey;
    String name;
    try (Server server = new Server(home)) {
      Shell user = server.newUser();
      name = user.name;
      hostKey = server.hostKey;
      user.run("tree src; drive 'put -rp src'");
      try (Shell.Job load =
          user.start("while :; do random busy 1M; api /files/busy -T busy; done")) {
        assertThat(user.run("pcss backup --data \"$DATA\" ../backup")).startsWith("Backed up");
        assertThat(load.process().isAlive()).isTrue();
      }
      user.run("api /files/src -X DELETE; api /trash -X DELETE");
      user.run("pcss export --data ../backup out; diff -r src \"out/$NAME/src\"");
    }
    try (Server restored = new Server(home, backup)) {
      Shell user = new Shell(restored, name);
      assertThat(restored.hostKey).isEqualTo(hostKey);
      user.run("drive 'get -r src back'; diff -r src back");
      user.awaitSuccess("search quarterly | grep -F /src/docs/");
    }
  }
}
