package pcss.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import pcss.index.child.ChildLoop;
import pcss.vfs.DrivePath;
import pcss.vfs.drive.Download;

class ExtractorTest {
  @RegisterExtension final Fixture node = new Fixture();

  private List<ProcessHandle> children() {
    return ProcessHandle.current().children().filter(ProcessHandle::isAlive).toList();
  }

  private Optional<String> extract(Extractor extractor, String path) throws IOException {
    try (Download file = node.drive.read(DrivePath.parse(path))) {
      return extractor.extract(file, Format.HTML);
    }
  }

  @Test
  void textMediaAndRandomBytesStartNoProcess() throws IOException {
    node.put("/notes.md", "plain");
    for (String name : List.of("a.bin", "a.pdf", "a.jpg", "a.mp4", "a")) {
      node.put("/" + name, Documents.noise(8192));
    }
    node.put("/archive.zip", Documents.sample("letter.docx"));

    assertThat(node.find("type:file")).hasSize(7);
    assertThat(node.searchNow("a -type:md").hits())
        .hasSize(5)
        .allMatch(hit -> hit.snippet().isEmpty());
    assertThat(children()).isEmpty();
  }

  @Test
  void aSlowDocumentHoldsBackNeitherNamesNorPlainTextNorClosing() throws IOException {
    node.put("/slow.pdf", Documents.endlessPdf());
    await().until(() -> children().size() == 1);
    node.move("/slow.pdf", "/renamed.pdf");
    node.put("/note.txt", "renamed");

    await().until(() -> node.searchNow("renamed").total() == 2);
    assertThat(node.index.backlog()).isPositive();
    node.index.close();
    assertThat(children()).isEmpty();
  }

  @Test
  void aDocumentThatRunsOutOfTimeIsNotTriedAgainAfterARestart() throws IOException {
    node.index.close();
    node.index = new SearchIndex(node.storage, Duration.ofSeconds(1), UnaryOperator.identity());
    node.put("/slow.pdf", Documents.endlessPdf());
    assertThat(node.find("slow")).containsExactly("/slow.pdf");

    node.restart();
    node.move("/slow.pdf", "/still slow.pdf");
    assertThat(node.find("still")).containsExactly("/still slow.pdf");
    assertThat(node.directory.resolve("tmp/extractor")).doesNotExist();
  }

  @Test
  void theChildIsReusedReplacedIfKilledAndLeavesWhenIdle(@TempDir Path folder) throws IOException {
    node.index.close();
    node.put("/page", "<p>hello");
    try (Extractor extractor =
        new Extractor(folder, Duration.ofMinutes(1), Duration.ofSeconds(2))) {
      assertThat(extract(extractor, "/page")).contains("hello");
      List<ProcessHandle> first = children();
      assertThat(extract(extractor, "/page")).contains("hello");
      assertThat(children()).hasSize(1).isEqualTo(first);

      first.get(0).destroyForcibly();
      assertThat(extract(extractor, "/page")).contains("hello");
      await().until(() -> children().isEmpty());
    }
  }

  @Test
  void aBusyChildEndsWhenTheServersEndOfItsInputCloses(@TempDir Path folder) throws Exception {
    Path document = Files.write(folder.resolve("document"), Documents.endlessPdf());
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                ExtractorMain.class.getName(),
                document.toString(),
                "600000")
            .start();
    try {
      assertThat(new DataInputStream(child.getInputStream()).readInt()).isEqualTo(ChildLoop.READY);
      try (DataOutputStream requests = new DataOutputStream(child.getOutputStream())) {
        requests.writeUTF(Format.DOCUMENT.name());
      }
      assertThat(child.waitFor(1, TimeUnit.MINUTES)).isTrue();
    } finally {
      child.destroyForcibly().waitFor();
    }
  }
}
