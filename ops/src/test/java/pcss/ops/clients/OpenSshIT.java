package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** OpenSSH's sftp and scp. */
class OpenSshIT extends SharedServer {
  @Test
  void everyCommandOfSftpWorks() throws IOException {
    String shown =
        user.run(
            """
            random f 2M; touch -d 2001-02-03 f; chmod 640 f
            drive 'mkdir d' 'put -fp f d/f' 'cp d/f copy' 'ln -s d/f link' 'rename copy moved' \\
              'chmod 600 moved' 'chown 5 moved' 'cd d' pwd 'ls -l' 'cd ..' 'ls -l' df \\
              'get link linked' 'get moved' 'get -p d/f again' 'rm d/f' 'rmdir d'
            cmp f linked; cmp f moved
            [ "$(stat -c '%a %Y' f)" = "$(stat -c '%a %Y' again)" ]
            """);
    assertThat(shown)
        .contains("Remote working directory: /d")
        .containsPattern(
            "-rw-r----- +1 " + user.name + " +" + user.name + " +2097152 Feb  3  2001 f")
        .containsPattern("lrwxrwxrwx .* link")
        .containsPattern("-rw------- .* moved");
    assertThat(user.run("api /trash")).contains("\"/d/f\"");
  }

  @Test
  void manyConnectionsUploadAtOnceWithinASmallHeap() throws IOException {
    user.run(
        """
        tree src; random src/big 12M
        for i in $(seq 40); do
          echo "put -rf src $i" | sftp -F ssh_config -o KexAlgorithms=curve25519-sha256 -b - pcss &
          uploads+=($!)
        done > /dev/null
        for upload in "${uploads[@]}"; do wait "$upload"; done
        drive 'get -r 1 first' 'get -r 40 last'; diff -r src first; diff -r src last
        """);
  }

  @Test
  void scpCopiesTreesBothWays() throws IOException {
    user.run(
        """
        tree src
        scp -F ssh_config -rp src 'pcss:~/there'
        scp -F ssh_config -rp pcss:there back
        diff -r src back
        [ "$(stat -c '%a %Y' src/run.sh)" = "$(stat -c '%a %Y' back/run.sh)" ]
        """);
  }

  @Test
  void reputResumesAfterADroppedConnectionAndTheEarlierContentIsAVersion() throws IOException {
    user.run("echo earlier | api /files/f -T -; random f 30M");
    try (Shell.Job slow = user.start("echo 'put f' | sftp -F ssh_config -l 16000 -b - pcss")) {
      user.awaitSuccess("[ \"$(api /folders/ | field size)\" -gt 1000000 ]");
      assertThat(slow.process().isAlive()).isTrue();
    }
    user.awaitSuccess("api /versions/f | field id");
    user.run(
        """
        [ "$(api "/files/f?version=$(api /versions/f | field id)")" = earlier ]
        [ "$(api /folders/ | field size)" -lt 30000000 ]
        drive 'reput f'
        api /files/f | cmp - f
        """);
  }

  @Test
  void theDefaultCipherIsGcmAndAnyOtherCanBeAskedFor() throws IOException {
    assertThat(user.run("echo pwd | sftp -v -F ssh_config -b - pcss"))
        .contains("cipher: aes128-gcm@openssh.com");
    user.run(
        """
        random f 3M
        for cipher in chacha20-poly1305@openssh.com aes128-ctr aes256-gcm@openssh.com; do
          printf 'put f\\nget f back\\n' | sftp -F ssh_config -c $cipher -o RekeyLimit=1M -b - pcss
          cmp f back; rm back
        done
        """);
    assertThat(
            user.fail(
                "sftp -F ssh_config -o LogLevel=INFO -o KexAlgorithms=diffie-hellman-group14-sha1 pcss"))
        .contains("no matching key exchange");
  }

  @Test
  void aRefusedWriteSaysWhy() throws IOException {
    server.admin().run("api /users/" + user.name + " -X PATCH -d '{\"quotaBytes\": 1048576}'");
    assertThat(user.fail("random f 3M; drive 'put f'"))
        .containsOnlyOnce("pcss: That would exceed the quota of 1048576 bytes.");
  }
}
