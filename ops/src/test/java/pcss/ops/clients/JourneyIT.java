package pcss.ops.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a newcomer does, across both protocols. */
class JourneyIT extends SharedServer {
  @Test
  void filesGoInByOneProtocolAndOutByTheOtherAndSurviveAKill() throws IOException {
    user.run(
        """
        random one 5M; random two 3M
        drive 'put one'
        api /files/deep/two -T two
        """);
    String hostKey = server.hostKey;
    server.kill();
    server.start();
    user.run(
        """
        api /files/one | cmp - one
        drive 'get deep/two back' && cmp two back
        """);
    assertThat(server.hostKey).isEqualTo(hostKey);
    assertThat(user.run("ssh-keygen -lf known_hosts")).contains(hostKey);
  }

  @Test
  void documentsDroppedOnTheMountAreFoundByTheirOwnerAlone() throws IOException {
    Shell other = server.newUser();
    user.mounted(
        """
        mkdir docs
        echo 'Il faut être prêt: the zeppelin leaves at nine.' > docs/notes.txt
        echo '<html><body><p>我们明天去北京看长城</p></body></html>' > docs/trip.html
        cp -r docs mnt/
        pdf 'Invoice for marmalade' > mnt/docs/2026_bill_myclient.pdf.filepart
        mv mnt/docs/2026_bill_myclient.pdf{.filepart,}
        """);
    for (String[] wanted :
        new String[][] {
          {"zeppelin", "notes.txt"},
          {"etre", "notes.txt"},
          {"北京", "trip.html"},
          {"marmalade", "2026_bill_myclient.pdf"},
          {"myc", "2026_bill_myclient.pdf"}
        }) {
      user.awaitSuccess("search " + wanted[0] + " | grep -F '\"/docs/" + wanted[1] + "\"'");
    }
    assertThat(other.run("search zeppelin")).contains("\"total\":0");
    assertThat(other.run("status /files/docs/notes.txt")).isEqualTo("404");
    assertThat(other.fail("drive 'get ../" + user.name + "/docs/notes.txt'")).contains("not found");

    server.kill();
    server.start();
    user.awaitSuccess("search marmalade | grep -F myclient.pdf");
  }

  @Test
  void awkwardNamesAreTheSameFilesOverEveryProtocol() throws IOException {
    String listing =
        user.mounted(
            """
            names=('a b' 'a+b' 'a%20b' '#1' 'end ' 'a;b' 'a\\b' '"名", x')
            urls=(a%20b a+b a%2520b %231 end%20 a%3Bb a%5Cb %22%E5%90%8D%22%2C%20x)
            mkdir mnt/in
            for i in "${!names[@]}"; do
              echo "$i" > "mnt/in/${names[i]}"
              [ "$(api "/files/in/${urls[i]}")" = "$i" ]
              echo "$i" | api "/files/out/${urls[i]}" -T - > /dev/null
            done
            diff -r mnt/in mnt/out
            ls mnt/out
            """);
    assertThat(listing.lines()).hasSize(8);
  }

  @Test
  void passwordsTokensAndEachKindOfKeyLogIn() throws IOException {
    user.run(
        """
        for kind in ecdsa rsa; do
          rm key; add_key key -t $kind
          drive pwd
        done
        with_password "$PASSWORD" pwd
        with_password "$(api /me/tokens -d '{"name": "laptop"}' | field token)" pwd
        """);
    assertThat(user.fail("with_password wrong pwd")).contains("Permission denied");
    assertThat(user.fail("rm key key.pub; ssh-keygen -q -t ed25519 -N '' -f key; drive pwd"))
        .contains("Permission denied");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void revokingAKeyOrDisablingAUserEndsAnOpenSession(boolean revoke) throws IOException {
    try (Shell.Job session = user.start("sftp -F ssh_config -b - pcss")) {
      OutputStream keyboard = session.process().getOutputStream();
      keyboard.write("mkdir before\n".getBytes(UTF_8));
      keyboard.flush();
      user.awaitSuccess("api /folders/before");
      if (revoke) {
        user.run("api \"/me/keys/$(api /me/keys | field id)\" -X DELETE");
      } else {
        server.admin().run("api /users/" + user.name + " -X PATCH -d '{\"disabled\": true}'");
      }
      keyboard.write("mkdir after\n".getBytes(UTF_8));
      keyboard.close();
      assertThat(session.status()).isNotZero();
      assertThat(session.text()).contains("revoked");
    }
    assertThat(user.fail("drive pwd")).contains("Permission denied");
    assertThat(user.run("status /folders/after")).isEqualTo(revoke ? "404" : "401");
  }

  @Test
  void thereIsNoShellAndNoForwarding() throws IOException {
    assertThat(user.fail("ssh -F ssh_config pcss touch made")).contains("pcss has no shell");
    assertThat(user.fail("ssh -F ssh_config -T pcss")).contains("pcss has no shell");
    assertThat(user.fail("ssh -F ssh_config -W " + "127.0.0.1:" + server.httpPort + " pcss"))
        .contains("forwarding failed");
    assertThat(
            user.fail(
                "ssh -F ssh_config -N -o ExitOnForwardFailure=yes -R 127.0.0.1:0:127.0.0.1:"
                    + server.httpPort
                    + " pcss"))
        .contains("forwarding failed");
  }
}
