package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import pcss.supernode.accounts.Accounts;
import pcss.vfs.DrivePath;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** What the API makes of things that it cannot itself create: links and damage. */
class StoredStateTest extends NodeTestBase {
  @Test
  void aLinkLooksLikeItsTarget() throws IOException {
    user.put("/files/d/f", "text").expect(201);
    node.close();
    try (Storage storage = Storage.open(data)) {
      Drive drive = storage.drive(Accounts.open(storage).user(user.name).driveId());
      drive.createLink(DrivePath.parse("/to-file"), "d/f");
      drive.createLink(DrivePath.parse("/to-folder"), "/d");
      drive.createLink(DrivePath.parse("/to-nowhere"), "../../etc/passwd");
    }
    node.start();

    TestNode.Reply root = user.get("/folders/");
    assertThat(root.each("type")).containsExactly("folder", "file", "folder", "file");
    assertThat(root.each("link")).containsExactly("d/f", "/d", "../../etc/passwd");
    JsonNode toFile = root.json().at("/items/1");
    assertThat(toFile.get("size").asInt()).isEqualTo(4);
    assertThat(user.get("/files/to-folder/f").text()).isEqualTo("text");
    user.get("/files/to-nowhere").expect(404);
  }

  @Test
  void aFlippedBitIsNeverServed() throws IOException {
    byte[] bytes = TestNode.randomBytes(7, 8 << 20);
    user.send("PUT", "/files/photo.raw", BodyPublishers.ofByteArray(bytes)).expect(201);
    node.close();
    flip(new String(bytes, 6 << 20, 32, ISO_8859_1));
    node.start();

    user.get("/files/photo.raw", "Range", "bytes=" + (6 << 20) + "-")
        .expectProblem(500, "/photo.raw");
    assertThatThrownBy(() -> user.get("/files/photo.raw")).hasCauseInstanceOf(IOException.class);
    assertThat(user.get("/files/photo.raw", "Range", "bytes=0-99").expect(206).response().body())
        .isEqualTo(Arrays.copyOf(bytes, 100));
  }

  private static void flip(String marker) throws IOException {
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] stored = Files.readAllBytes(file);
        int at = new String(stored, ISO_8859_1).indexOf(marker);
        if (at >= 0) {
          stored[at] ^= 1;
          Files.write(file, stored);
        }
      }
    }
  }
}
