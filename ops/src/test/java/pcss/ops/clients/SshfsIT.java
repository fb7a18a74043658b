package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Ordinary programs on a mounted drive. */
class SshfsIT extends SharedServer {
  @Test
  void gitCommitsRepacksAndClones() throws IOException {
    user.mounted(
        """
        git config --global user.name test
        git config --global user.email test@example.invalid
        tree mnt/repo
        cd mnt/repo
        git init -q -b main; git add .; git commit -qm one
        git checkout -qb side; echo more >> run.sh; git mv docs papers; git commit -qam two
        git checkout -q main; git merge -q side; git gc -q; git fsck --strict
        [ -z "$(git status --porcelain)" ]
        cd ../..
        git clone -q mnt/repo clone
        diff -r -x .git clone mnt/repo
        """);
  }

  @Test
  void rsyncKeepsTimesModesAndLinksAndThenHasNothingToDo() throws IOException {
    user.mounted(
        """
        tree src; ln -s docs/large src/link; touch -h -d 2005-01-01 src/link
        rsync -a --omit-link-times src/ mnt/dst/
        random patch 4K
        dd if=patch of=src/docs/large bs=4K seek=300 conv=notrunc status=none
        touch -d 2010-01-01 src/docs/large; rm src/empty
        rsync -a --omit-link-times --inplace --no-whole-file --delete src/ mnt/dst/
        """);
    assertThat(user.mounted("rsync -aci --omit-link-times --delete src/ mnt/dst/")).isEmpty();
  }

  @Test
  void anEditorsSavesBecomeVersions() throws IOException {
    user.mounted(
        """
        echo one > mnt/note
        sed -i s/one/two/ mnt/note
        vim.tiny -u NONE -es -c 'set writebackup backupcopy=yes' -c s/two/three/ -c wq mnt/note
        [ "$(cat mnt/note)" = three ]
        [ "$(ls -A mnt)" = note ]
        """);
    assertThat(
            user.run(
                "for id in $(api /versions/note | fields id); do api \"/files/note?version=$id\"; done"))
        .isEqualTo("two\none\n");
  }

  @Test
  void quickRewritesAllBecomeVersionsThoughSshfsDoesNotWaitForClose() throws IOException {
    user.mounted("for i in $(seq 30); do echo $i > mnt/f; mv mnt/f mnt/g; done");
    user.awaitSuccess("[ $(api /versions/g | fields id | wc -l) = 29 ]");
  }

  @Test
  void keyExchangesInTheMiddleOfTheWorkDoNotStallIt() throws IOException {
    user.mounted(
        """
        printf 'RekeyLimit 64K\\nKexAlgorithms curve25519-sha256\\n' >> ssh_config
        fusermount3 -u mnt; wait; mount_drive
        mkdir src; for i in $(seq 200); do random src/$i 9K; done
        cp -r src mnt/; diff -r src mnt/src
        """);
  }

  @Test
  void appendsTruncationsAndHolesMatchALocalFile() throws IOException {
    user.mounted(
        """
        random block 100K
        for f in local mnt/f; do
          cat block >> $f; echo tail >> $f
          dd if=block of=$f bs=100K seek=40 conv=notrunc,fsync status=none
          truncate -s 4100000 $f; truncate -s 5M $f
          dd if=block of=$f bs=1000 seek=7 count=3 conv=notrunc status=none
        done
        exec 3< mnt/f; rm mnt/f; cmp local - <&3; exec 3<&-
        """);
  }

  @Test
  void dfShowsTheQuotaAndAWritePastItFails() throws IOException {
    server.admin().run("api /users/" + user.name + " -X PATCH -d '{\"quotaBytes\": 1000000}'");
    assertThat(user.mounted("random mnt/f 400000; df -B1 --output=size,avail mnt"))
        .containsPattern("1000000 +600000");
    assertThat(user.mounted("random f 2M; cp f mnt/g || echo refused")).contains("refused");
  }
}
