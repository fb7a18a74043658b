package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import pcss.client.cli.Pcss;
import pcss.ops.commands.Relay;
import picocli.CommandLine.Command;

/** The client commands through the real launcher. */
class ClientCommandsIT extends SharedServer {
  private static final int MIB = 1 << 20;

  private static String at(String url) {
    return """
        unset XDG_CONFIG_HOME PCSS_TOKEN
        export PCSS_URL=%s PCSS_USER=$NAME PCSS_PASSWORD=$PASSWORD
        """
        .formatted(url);
  }

  @Test
  void aClientCommandLoadsNoServerCode() throws IOException {
    user.run(
        at("$URL")
            + """
            echo text > été
            JAVA_OPTS=-Xlog:class+load:file=put.log LC_ALL=POSIX pcss put été /
            [ "$(JAVA_OPTS=-Xlog:class+load:file=ls.log pcss ls)" = été ]
            """);

    for (String log : List.of("put.log", "ls.log")) {
      assertThat(user.folder.resolve(log))
          .content()
          .contains("pcss.client.PcssClient source: shared objects file")
          .doesNotContainPattern(
              "] (pcss\\.(?!client\\.)|org\\.(eclipse|sqlite|apache\\.(?!hc\\.)))")
          .doesNotContain("ObjectMapper source");
    }
    for (Class<?> command : Pcss.CLIENT_COMMANDS) {
      String name = command.getAnnotation(Command.class).name();
      assertThat(Server.LAUNCHER).content().containsPattern("(  |\\| )" + name + "( \\||\\))");
    }
  }

  @Test
  void killedTransfersResume() throws IOException {
    user.run("mkdir up; random up/large 24M");
    String put = "put -r up /up";
    String get = "get -r /up down";

    killMidway(put);
    user.awaitSuccess(
        "api /uploads/$(cat .config/pcss/uploads/*) -I -H 'Tus-Resumable: 1.0.0'"
            + " | grep -i '^Upload-Offset: [1-9]'");
    user.run("[ $(status /files/up/large) = 404 ]");
    assertThat(bytesOf(put)).isLessThan(20 * MIB);

    killMidway(get);
    assertThat(user.folder.resolve("down/large")).doesNotExist();
    assertThat(bytesOf(get)).isLessThan(20 * MIB);

    user.run("diff -r up down");
  }

  private Relay relay() throws IOException {
    return new Relay(URI.create("http://127.0.0.1:" + server.httpPort));
  }

  private void killMidway(String command) throws IOException {
    try (Relay relay = relay()) {
      relay.dieAfter(16 * MIB);
      try (Shell.Job job = user.start(at(relay.url()) + "exec \"$LAUNCHER\" " + command)) {
        await().atMost(Duration.ofMinutes(1)).until(relay::isDead);
        job.process().destroyForcibly();
      }
    }
  }

  private long bytesOf(String command) throws IOException {
    try (Relay relay = relay()) {
      user.run(at(relay.url()) + "pcss " + command);
      return relay.bytes.get();
    }
  }

  @Test
  void aTerminalIsAskedForTheLoginAndShownABar() throws IOException {
    String screen =
        user.run(
            """
            unset XDG_CONFIG_HOME; export TERM=xterm; random f 6M
            printf '%s\\n' "$NAME" "$PASSWORD" |
              script -qec '"$LAUNCHER" login "$URL" && "$LAUNCHER" put f /f' /dev/null
            """);

    assertThat(screen).contains("Password: ", "% of 6.3 MB", "Copied 1 file");
  }

  @Test
  void aMountOutlivesARestartOfTheServer() throws IOException {
    assumeTrue(Files.isWritable(Path.of("/dev/fuse")), "sshfs needs /dev/fuse");
    String login = at("$URL") + "export XDG_CONFIG_HOME=\"$PWD/odd, 100% place\"\n";
    try {
      user.run(
          login
              + """
              pcss mount 'my drive'; fusermount3 -u 'my drive'
              pcss mount 'my drive'
              [ $(api /me/keys | fields comment | grep -c 'pcss mount') = 1 ]
              echo before > 'my drive/f'; sync 'my drive/f'
              """);
      server.stop();
      server.start();
      user.awaitSuccess("echo after >> 'my drive/f' && sync 'my drive/f'");
      assertThat(user.run("api /files/f")).startsWith("before\nafter\n");
    } finally {
      user.run("fusermount3 -uz 'my drive' || true");
    }
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException {
    String offers =
        user.run(
            """
            script=$(pcss completion bash)
            set +eu; trap - ERR; eval "$script"
            tab() {
              COMP_WORDS=(pcss "$@") COMP_CWORD=$# COMP_LINE="pcss $*"
              _complete_pcss; echo "${COMPREPLY[*]}"
            }
            tab mou; tab put --rec; tab user res
            """);

    assertThat(offers).isEqualTo("mount\n--recursive\nreset-password\n");
  }
}
