package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import pcss.client.Search;
import pcss.client.cli.Terminal;
import pcss.ops.Main;
import picocli.CommandLine;

class CommandsTest extends WithNode {
  @Test
  void filesAreListedMovedCopiedRemovedAndRestored() throws IOException {
    write("/a", "one");
    write("/a", "two");
    pcss("mkdir", "/x/y").ok();
    pcss("cp", "/a", "/x/").ok();
    pcss("mv", "/a", "/x/a").failsWith("already exists");
    assertThat(pcss("mv", "/a", "/b", "--json").json().get("path").asText()).isEqualTo("/b");
    assertThat(pcss("ls").ok()).isEqualTo("b\nx/\n");
    assertThat(pcss("ls", "-l", "/b").ok()).matches("3 B  \\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d  b\n");

    pcss("restore", "/b", pcss("versions", "/b", "--json").json().at("/items/0/id").asText()).ok();
    assertThat(text("/b")).isEqualTo("one");

    pcss("rm", "/x").failsWith("add -r");
    pcss("rm", "-r", "/x", "/b").ok();
    assertThat(pcss("trash").ok()).contains("/x/", "/b");
    pcss("restore", "x/").ok();
    pcss("restore", "--id", drive.trash().get(0).id(), "--to", "/x/y/").ok();
    pcss("restore", "/b").failsWith("not in the trash");
    assertThat(text("/x/a") + text("/x/y/b")).isEqualTo("twoone");
  }

  @Test
  void searchTakesFilters() throws IOException {
    write("/work/plan.txt", "the quarterly budget");
    write("/home/plan.txt", "the family budget");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> drive.search(Search.of("budget")).total() == 2);

    assertThat(
            pcss("search", "budget", "--folder", "/work", "--type", "txt", "--after", "2020-01-01")
                .ok())
        .isEqualTo("/work/plan.txt\n    the quarterly budget\n");
    assertThat(pcss("search", "budget", "--limit", 1).ok()).contains("1 of 2 hits");
    assertThat(pcss("search", "budget", "--min-size", "1kB", "--json").json().get("total").asInt())
        .isZero();
  }

  @Test
  void namesCannotSteerTheTerminal() throws IOException {
    String name = "a\033]0;x\007\u009b2J\u202e\nforged";
    write("/" + name, "");

    for (Run run : List.of(pcss("ls"), pcss("ls", "--json"), pcss("mkdir", "/" + name))) {
      assertThat(run.out() + run.err()).matches("[ -~]+forged[ -~]*\n");
    }
    assertThat(pcss("ls", "--json").json().at("/items/0/name").asText()).isEqualTo(name);
  }

  @Test
  void aLinkWorksUntilItIsRevoked() throws Exception {
    write("/f", "shared");
    URL link = URI.create(pcss("share", "/f").ok().strip() + "/download").toURL();
    assertThat(link.openStream()).hasContent("shared");

    pcss("share", "--revoke", pcss("share", "--list", "--json").json().at("/items/0/id").asText())
        .ok();
    assertThatThrownBy(link::openStream).isInstanceOf(FileNotFoundException.class);

    JsonNode guarded =
        typing("secret\n", "share", "/f", "--password-stdin", "--expires=7d", "--json").json();
    assertThat(guarded.get("hasPassword").asBoolean()).isTrue();
    assertThat(
            Duration.between(Instant.now(), Instant.parse(guarded.get("expires").asText()))
                .toHours())
        .isEqualTo(7 * 24 - 1);
    pcss("share", "/f", "--write").failsWith("do not go together");

    String withPeers = pcss("share", "/f", "--peers", "--json").json().get("url").asText();
    assertThat(URI.create(withPeers + "/chunks/f").toURL().openStream())
        .asString(UTF_8)
        .contains("hash");
  }

  @Test
  void aFolderIsSharedWithAUser() throws IOException {
    String friend = addUser();
    write("/trip/plan", "go");
    pcss("share", "/trip", "--user", friend).ok();
    assertThat(pcss("share", "--list", "/trip").ok()).contains(friend + " (read only)");

    environment.putAll(Map.of("PCSS_TOKEN", "", "PCSS_USER", friend, "PCSS_PASSWORD", PASSWORD));
    assertThat(pcss("ls", "-l").ok()).contains("trip/  (shared by " + user + ")");
    assertThat(pcss("rm", "/trip/plan").status()).isOne();
    drive.shareWith("/trip", friend, true);
    pcss("put", "-r", Files.writeString(home.resolve("idea"), "stay").getParent(), "/trip").ok();
    assertThat(text("/trip/idea")).isEqualTo("stay");
  }

  @Test
  void usersAreAdministeredThroughTheDataDirectoryOrALogin() throws IOException {
    pcss("user", "list").failsWith("admin");
    JsonNode added =
        pcss("user", "add", "ann", "--admin", "--quota", "2GiB", "--data", data, "--json").json();
    assertThat(added.get("quotaBytes").asLong()).isEqualTo(2L << 30);

    environment.putAll(Map.of("PCSS_TOKEN", "", "PCSS_USER", "ann"));
    typing(added.get("password").asText(), "login", "--password-stdin").ok();
    assertThat(pcss("user", "change", user, "--quota", "5MB", "--disable").ok())
        .contains("user, disabled", "5.0 MB");
    assertThat(pcss("user", "change", user, "--no-quota", "--enable", "--admin").ok())
        .containsPattern("admin +0 B +none");
    assertThat(pcss("user", "change", user, "--no-admin", "--json").json().get("admin").asBoolean())
        .isFalse();
    assertThat(pcss("node", "list").ok()).contains("ZONE");

    write("/f", "precious");
    pcss("user", "remove", user).failsWith("--force");
    pcss("user", "remove", user, "--force").ok();
    assertThat(pcss("user", "list", "--json").json().findValuesAsText("name"))
        .contains("ann")
        .doesNotContain(user);
  }

  @Test
  void mountSaysWhatToInstall() {
    environment.put("PATH", home.toString());

    pcss("mount", home.resolve("drive")).failsWith("needs sshfs; install");
  }

  @Test
  void everyCommandHasHelpAndJson() {
    CommandLine root = Main.commandLine(Terminal.unattended(Map.of(), System.out, System.err));
    Deque<CommandLine> commands = new ArrayDeque<>(root.getSubcommands().values());
    for (CommandLine command; (command = commands.poll()) != null; ) {
      commands.addAll(command.getSubcommands().values());
      assertThat(command.getUsageMessage())
          .contains("--help", command.getSubcommands().isEmpty() ? "--json" : "Commands:");
    }
    assertThat(pcss("--help").ok()).contains("serve", "login", "mount", "fsck", "completion");
  }
}
