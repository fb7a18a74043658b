package pcss.client.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import pcss.client.PcssClient;
import pcss.client.wire.Json;
import pcss.client.wire.Urls;

/** The SSH key of {@code pcss mount}. It has no passphrase, so that sshfs can reconnect alone. */
final class MountKey {
  final Path file;
  private final Path publicFile;

  MountKey(Path folder) {
    this.file = folder.resolve("mount_key");
    this.publicFile = folder.resolve("mount_key.pub");
  }

  /** Makes the key if there is none, and adds it to the account if it is not there. */
  void register(PcssClient drive, Programs programs) throws IOException, InterruptedException {
    if (!Files.exists(file) || !Files.exists(publicFile)) {
      Files.deleteIfExists(file);
      programs.run(
          "ssh-keygen",
          List.of("-q", "-t", "ed25519", "-N", "", "-C", "pcss mount", "-f", file.toString()));
    }
    if (id(drive).isEmpty()) {
      String key = Files.readString(publicFile).strip();
      drive.call("POST", "/me/keys", Json.write(Json.object().put("key", key)));
    }
  }

  void revoke(PcssClient drive) throws IOException {
    Optional<String> id = Files.exists(publicFile) ? id(drive) : Optional.empty();
    if (id.isPresent()) {
      drive.call("DELETE", "/me/keys/" + Urls.encode(id.get()), null);
    }
  }

  private Optional<String> id(PcssClient drive) throws IOException {
    String ours = Files.readString(publicFile);
    return Json.read(drive.call("GET", "/me/keys", null))
        .path("items")
        .valueStream()
        .filter(key -> ours.startsWith(key.path("key").asText() + " "))
        .map(key -> key.path("id").asText())
        .findFirst();
  }
}
