package pcss.client.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import pcss.client.PcssClient;
import pcss.client.logins.PrivateFiles;
import pcss.client.wire.Json;
import pcss.client.wire.Sha256;
import pcss.client.wire.Urls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "mount",
    description = "Mount the drive through sshfs, which reconnects by itself.",
    footer = {"", "To unmount: fusermount3 -u DIR, or on macOS umount DIR."})
final class MountCommand extends DriveCommand {
  private static final String ALIAS = "pcss";

  @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
  private String directory = "";

  @Option(
      names = "-o",
      paramLabel = "OPTION",
      description = "A further option for sshfs, such as ro.")
  private List<String> options = new ArrayList<>();

  @Override
  void run(PcssClient drive) throws IOException, InterruptedException {
    requireNamed(List.of(directory));
    Programs programs = Programs.forMounting(output.terminal().environment());
    programs.require("sshfs");
    Path at = emptyFolder(Path.of(directory).toAbsolutePath().normalize());
    Path folder = PrivateFiles.folder(output.terminal().logins().folder());
    MountKey key = new MountKey(folder);
    key.register(drive, programs);

    String user = checked(Json.read(drive.call("GET", "/me", null)).path("name"), "[\\w.@-]+");
    JsonNode sftp = Json.read(drive.call("GET", "/server", null)).path("sftp");
    String host = Urls.host(drive.nearestNode());
    int port = sftp.path("port").asInt();
    // ssh reads these again at each reconnection, so they stay.
    String name = "mount-" + Sha256.label(user + " " + host + " " + port);
    Path hostKeys = folder.resolve(name + ".known_hosts");
    Path settings = folder.resolve(name + ".conf");
    StringBuilder pins = new StringBuilder();
    for (JsonNode hostKey : sftp.path("hostKeys")) {
      pins.append(ALIAS + " ").append(checked(hostKey, "[\\w.@-]+ [\\w+/=]+")).append('\n');
    }
    PrivateFiles.write(hostKeys, pins.toString());
    PrivateFiles.write(settings, settings(user, host, port, key.file, hostKeys));

    List<String> arguments =
        new ArrayList<>(List.of(ALIAS + ":/", at.toString(), "-F", settings.toString()));
    arguments.addAll(List.of("-o", "reconnect,idmap=user"));
    options.forEach(option -> arguments.addAll(List.of("-o", option)));
    programs.run("sshfs", arguments);
    output.line(
        "Mounted the drive of " + user + " at " + at + ".",
        json ->
            json.put("directory", at.toString())
                .put("user", user)
                .put("host", host)
                .put("port", port));
  }

  private static Path emptyFolder(Path at) throws IOException {
    if (!Files.isDirectory(at)) {
      Files.createDirectories(at);
    }
    if (Files.getFileStore(at).type().contains("sshfs")) {
      throw new IOException("A drive is mounted at " + at + " already.");
    }
    try (Stream<Path> inside = Files.list(at)) {
      if (inside.findAny().isPresent()) {
        throw new IOException(at + " is not empty; a mount would hide what it holds.");
      }
    }
    return at;
  }

  /** The server's words go into ssh's settings, where a further line could run a command. */
  private static String checked(JsonNode value, String form) throws IOException {
    if (!value.asText().matches(form)) {
      throw new IOException("The server gave a user name or host key that ssh cannot take.");
    }
    return value.asText();
  }

  private static String settings(String user, String host, int port, Path key, Path hostKeys) {
    return """
        HostName %s
        Port %s
        User %s
        IdentityFile %s
        IdentitiesOnly yes
        IdentityAgent none
        BatchMode yes
        HostKeyAlias %s
        UserKnownHostsFile %s
        GlobalKnownHostsFile /dev/null
        StrictHostKeyChecking yes
        UpdateHostKeys no
        ConnectTimeout 10
        ServerAliveInterval 15
        ServerAliveCountMax 3
        """
        .formatted(quoted(host), port, user, quoted(key), ALIAS, quoted(hostKeys));
  }

  private static String quoted(Object value) {
    return '"' + value.toString().replaceAll("[\\\\\"]", "\\\\$0").replace("%", "%%") + '"';
  }
}
