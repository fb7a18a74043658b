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

  /** The archive was written by the first release, and must never be made again. */
  @Test
  void aDataDirectoryOfFormat1OpensWhole() throws Exception {
    Path archive = Path.of(RecoveryIT.class.getResource("format-1.tar.gz").toURI());
    Process tar =
        new ProcessBuilder(
                "tar", "--no-same-owner", "-xzf", archive.toString(), "-C", home.toString())
            .start();
    assertThat(tar.waitFor()).isZero();
    try (Server server = new Server(home)) {
      String shown =
          server
              .admin()
              .run(
                  """
                  api /files/docs/note.txt; api /files/link
                  api "/files/docs/note.txt?version=$(api /versions/docs/note.txt | field id)"
                  api "/trash/$(api /trash | field id)/restore" -X POST > /dev/null; api /files/old/gone
                  api /files/chunks | cmp - <(seq 90000)
                  api /files/sparse | cmp - <(echo x; head -c 999998 /dev/zero)
                  """);
      assertThat(shown).isEqualTo("second\nsecond\nfirst\ngone\n");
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
