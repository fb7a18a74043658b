package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Clients with SFTP code of their own. */
class OtherClientsIT extends SharedServer {
  @Test
  void rcloneSyncsChecksAndReportsSpace() throws IOException {
    server.admin().run("api /users/" + user.name + " -X PATCH -d '{\"quotaBytes\": 1073741824}'");
    String shown =
        user.run(
            """
            rclone config create pcss sftp host=127.0.0.1 port="$PORT" user="$NAME" \\
              key_file="$PWD/key" shell_type=none > /dev/null 2>&1
            tree src; random src/huge 40M
            rclone sync src pcss:dst
            rm src/empty; echo changed > src/run.sh; mv src/docs src/papers
            rclone sync src pcss:dst
            rclone check --download src pcss:dst
            rclone sync --multi-thread-cutoff 1M pcss:dst back; diff -r src back
            rclone about --json pcss:
            """);
    assertThat(shown).contains("0 differences found").containsPattern("\"total\": *1073741824");
  }

  @Test
  void resticBacksUpChecksAndRestores() throws IOException {
    String shown =
        user.run(
            """
            export RESTIC_PASSWORD=secret RESTIC_REPOSITORY=sftp:pcss:/repo
            backup() { restic --no-cache -o sftp.command="ssh -F $PWD/ssh_config pcss -s sftp" "$@"; }
            tree src
            backup init; backup backup src
            random src/more 3M; rm src/docs/large
            backup backup src; backup forget --keep-last 1 --prune
            backup check --read-data
            backup restore latest --target back; diff -r src back/src
            """);
    assertThat(shown).contains("no errors were found");
  }

  @Test
  void lftpMirrorsAndDownloadsInParallelParts() throws IOException {
    user.run(
        """
        tree src
        lftp --norc -c "set cmd:fail-exit yes; set net:max-retries 1; set pget:min-chunk-size 100k
          set sftp:connect-program 'ssh -F $PWD/ssh_config'; open -u $NAME, sftp://pcss
          mirror -R --parallel=3 src dst; mirror dst back; pget -n 4 dst/docs/large -o parts"
        diff -r src back; cmp parts src/docs/large
        """);
  }

  @Test
  void paramikoLogsInWithAPasswordAndUsesFiles() throws IOException {
    assertThat(user.run("/usr/bin/python3 -W ignore paramiko_client.py")).isEqualTo("done\n");
  }
}
