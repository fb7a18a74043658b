package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import pcss.client.wire.Json;
import pcss.client.wire.PartFiles;

class TransferTest extends WithNode {
  private static final FileTime THEN = FileTime.from(Instant.parse("2001-02-03T04:05:06.789Z"));

  @CanIgnoreReturnValue
  private Path file(String path, String text) throws IOException {
    Files.createDirectories(home.resolve(path).getParent());
    return Files.setLastModifiedTime(Files.writeString(home.resolve(path), text), THEN);
  }

  /** Each path below a folder, with its time and content. */
  private Map<String, String> snapshot(String folder) throws IOException {
    Map<String, String> all = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(home.resolve(folder))) {
      for (Path path : paths.toList()) {
        all.put(
            home.resolve(folder).relativize(path).toString(),
            Files.getLastModifiedTime(path).toMillis()
                + (Files.isDirectory(path) ? "/" : " " + Files.readString(path)));
      }
    }
    return all;
  }

  private static List<Integer> counts(Run run) throws IOException {
    return List.of(run.json().get("copied").asInt(), run.json().get("unchanged").asInt());
  }

  @Test
  void aTreeComesBackAsItWasAndThenThereIsNothingToDo() throws IOException {
    List<String> names = AWKWARD.stream().filter(US_ASCII.newEncoder()::canEncode).toList();
    for (String name : names) {
      file("tree/" + name + "/" + name, name);
    }
    file("tree/nothing", "");
    Files.setLastModifiedTime(Files.createDirectories(home.resolve("tree/deep/empty")), THEN);
    Object[] put = {"put", "-r", "--json", home.resolve("tree"), "/"};
    Object[] get = {"get", "-r", "--json", "/tree", home.resolve("copy")};

    assertThat(counts(pcss(put))).containsExactly(names.size() + 1, 0);
    assertThat(counts(pcss(get))).containsExactly(names.size() + 1, 0);
    assertThat(snapshot("copy")).isEqualTo(snapshot("tree"));

    file("tree/nothing", "something");
    Files.setLastModifiedTime(home.resolve("tree/a b/a b"), FileTime.fromMillis(1000));
    assertThat(counts(pcss(put))).containsExactly(1, names.size());
    assertThat(counts(pcss(get))).containsExactly(1, names.size());
    assertThat(snapshot("copy")).isEqualTo(snapshot("tree"));
    assertThat(drive.versions("/tree/a b/a b")).isEmpty();
  }

  @Test
  void equalSizeAndTimeAreTrustedOnlyInFoldersAndWithoutChecksum() throws IOException {
    Path folder = file("d/f", "one").getParent();
    pcss("put", "-r", folder, "/d").ok();

    file("d/f", "two");
    assertThat(counts(pcss("put", "-r", "--json", folder, "/d"))).containsExactly(0, 1);
    assertThat(counts(pcss("put", "-rc", "--json", folder, "/d"))).containsExactly(1, 0);

    Files.setPosixFilePermissions(file("d/f", "six"), PosixFilePermissions.fromString("rw-------"));
    pcss("get", "/d/f", folder + "/").ok();
    assertThat(folder.resolve("f")).hasContent("two");
    assertThat(Files.getPosixFilePermissions(folder.resolve("f"))).hasSize(2);
  }

  @Test
  void oneFailureStopsNothingElseButFailsTheCommand() throws IOException {
    Path folder = file("d/good", "good").getParent();
    file("d/clash", "a file here, a folder there");
    Files.createSymbolicLink(folder.resolve("link"), folder);
    drive.createFolder("/d/clash");

    Run run = pcss("put", "-r", folder, "/d");

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("link: a symbolic link", "/d/clash", "1 entry could not");
    assertThat(names("/d")).containsExactly("clash", "good");
  }

  @Test
  void mistakesGetOneSentenceAndChangeNothing() throws IOException {
    Path file = file("d/f", "text");
    write("/folder/f", "remote");

    pcss("put", file.getParent(), "/d").failsWith("add -r");
    pcss("put", file, "/folder").failsWith("end it with /");
    pcss("put", home.resolve("absent"), "/x").failsWith("absent does not exist");
    pcss("put", file, file, "/x").failsWith("ends in /");
    pcss("put", file).failsWith("source and a target");
    pcss("put", "-r", "", "/x").failsWith("empty");
    pcss("get", "/folder", home.resolve("x")).failsWith("add -r");
    pcss("get", "/absent", file).failsWith("/absent");
    pcss("get", "-r", "/folder", file).failsWith("not a folder");

    assertThat(file).hasContent("text");
    assertThat(names("/")).containsExactly("folder");
  }

  @Test
  void aDashIsAStandardStream() {
    typing("through a pipe", "put", "-", "/piped").ok();

    assertThat(pcss("get", "/piped", "-").ok()).isEqualTo("through a pipe");
  }

  @Test
  void getDoesNotWriteThroughLinksInItsTarget() throws IOException {
    Path outside = file("outside/f", "private");
    Path target = Files.createDirectory(home.resolve("target"));
    Files.createSymbolicLink(target.resolve("sub"), outside.getParent());
    Files.createSymbolicLink(target.resolve("f"), outside);
    write("/d/sub/f", "new");
    write("/d/f", "new");

    assertThat(pcss("get", "-r", "/d", target).err()).contains("2 entries could not");

    assertThat(outside).hasContent("private");
  }

  @Test
  void namesFromAServerCannotLeaveTheTarget() throws IOException {
    Path target = home.resolve("a/target");
    List<String> names = List.of("..", ".", "", "../up", "sub/../../up", home + "/up", "x/", "\0");
    ObjectNode answer = emptyEntry("d", "folder");
    ArrayNode items = answer.putArray("items").add(emptyEntry("honest", "file"));
    names.forEach(name -> items.add(emptyEntry(name, "file")).add(emptyEntry(name, "folder")));
    HttpServer mock =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    mock.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(Json.write(answer).getBytes(UTF_8));
          exchange.close();
        });
    mock.start();
    try {
      environment.put("PCSS_URL", "http://127.0.0.1:" + mock.getAddress().getPort());
      assertThat(pcss("get", "-r", "/d", target).err()).contains(2 * names.size() + " entries");
    } finally {
      mock.stop(0);
    }
    assertThat(snapshot("")).containsOnlyKeys("", "a", "a/target", "a/target/honest");
  }

  private static ObjectNode emptyEntry(String name, String type) {
    ObjectNode entry = Json.object().put("path", "/d/" + name).put("name", name).put("type", type);
    return entry.put("size", 0).put("modified", THEN.toString()).put("etag", "\"1\"");
  }

  @Test
  void aPartOfAnOlderContentIsNotResumed() throws IOException {
    Path target = home.resolve("f");
    Files.writeString(PartFiles.of(target), "old");
    write("/f", "new content");

    pcss("get", "/f", target).ok();

    assertThat(target).hasContent("new content");
    assertThat(PartFiles.of(target)).doesNotExist();
  }

  @Test
  void theFilesOfAFolderTravelSideBySide() throws IOException {
    Path folder = Files.createDirectory(home.resolve("pair"));
    Files.writeString(folder.resolve("a"), "first");
    Files.writeString(folder.resolve("b"), "second");
    try (Relay relay = new Relay(node.webAddress())) {
      environment.put("PCSS_URL", relay.url());
      for (List<Object> command :
          List.<List<Object>>of(
              List.of("put", "-r", folder, "/pair"),
              List.of("get", "-r", "/pair", home.resolve("back")))) {
        // Each file's request is held until the other's is on its way too.
        CountDownLatch both = new CountDownLatch(2);
        List<Boolean> met = new CopyOnWriteArrayList<>();
        relay.tap(
            (toNode, block, length) -> {
              if (toNode && new String(block, 0, length, UTF_8).contains(" /api/v1/files/pair/")) {
                both.countDown();
                met.add(both.await(20, TimeUnit.SECONDS));
              }
            });
        pcss(command.toArray()).ok();
        assertThat(met).as("%s", command).containsExactly(true, true);
      }
    }
  }
}
