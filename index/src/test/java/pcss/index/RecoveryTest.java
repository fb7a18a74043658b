package pcss.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

class RecoveryTest {
  @RegisterExtension final Fixture node = new Fixture();

  private Path folder;

  @BeforeEach
  void indexOneFileAndStop() throws IOException {
    folder = node.directory.resolve("index");
    node.put("/docs/a.txt", "needle");
    node.settle();
    node.index.close();
  }

  private void assertFoundAfterOpening() throws IOException {
    node.index = SearchIndex.open(node.storage);
    assertThat(node.find("needle")).containsExactly("/docs/a.txt");
  }

  private List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  private void changeCommit(String key, String value) throws IOException {
    try (Directory directory = new NIOFSDirectory(folder);
        IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
      Map<String, String> data =
          new HashMap<>(SegmentInfos.readLatestCommit(directory).getUserData());
      data.put(key, value);
      writer.deleteAll();
      writer.setLiveCommitData(data.entrySet());
    }
  }

  @Test
  void theFirstSearchAfterARestartFindsWhatWasIndexed() throws IOException {
    node.restart();
    assertThat(Fixture.paths(node.searchNow("needle"))).containsExactly("/docs/a.txt");
  }

  @Test
  void changesMadeWhileItWasClosedAreCaughtUp() throws IOException {
    node.put("/b.txt", "needle");
    node.delete("/docs");
    node.restart();
    assertThat(node.find("needle")).containsExactly("/b.txt");
  }

  @Test
  void aMissingIndexIsRebuilt() throws IOException {
    IOUtils.rm(folder);
    assertFoundAfterOpening();
  }

  @Test
  void anIndexOfGarbageIsRebuilt() throws IOException {
    for (Path file : files("")) {
      Files.write(file, Documents.noise(100));
    }
    assertFoundAfterOpening();
  }

  @Test
  void anIndexThatLacksAFileIsRebuilt() throws IOException {
    Files.delete(files(".cfs").get(0));
    assertFoundAfterOpening();
  }

  @Test
  void aFlippedBitIsFoundAndRepaired() throws IOException {
    int damaged = 0;
    for (Path file : files(".cfs")) {
      String bytes = new String(Files.readAllBytes(file), ISO_8859_1);
      Files.write(file, bytes.replace("needle", "neddle").getBytes(ISO_8859_1));
      damaged += bytes.contains("needle") ? 1 : 0;
    }
    assertThat(damaged).isPositive();
    node.index = SearchIndex.open(node.storage);
    await().ignoreExceptions().until(() -> node.find("needle").equals(List.of("/docs/a.txt")));
  }

  @ParameterizedTest
  @CsvSource({"schema,0", "storage,another", "position,999999", "position,junk", "complete,false"})
  void anIndexThatCannotBeTrustedIsFilledAgain(String key, String value) throws IOException {
    changeCommit(key, value);
    assertFoundAfterOpening();
  }

  @Test
  void rebuildRestoresWhatTheIndexHadLost() throws IOException {
    changeCommit("complete", "true");
    node.index = SearchIndex.open(node.storage);
    assertThat(node.find("needle")).isEmpty();

    node.index.rebuild();
    assertThat(node.find("needle")).containsExactly("/docs/a.txt");
  }

  @Test
  void aFullDiskLeavesSearchWorkingAndIndexingResumes() throws IOException {
    AtomicBoolean full = new AtomicBoolean(true);
    AtomicInteger refusals = new AtomicInteger();
    UnaryOperator<Directory> disk =
        real ->
            new FilterDirectory(real) {
              @Override
              public IndexOutput createOutput(String name, IOContext context) throws IOException {
                if (full.get()) {
                  refusals.incrementAndGet();
                  throw new IOException("No space left on device");
                }
                return super.createOutput(name, context);
              }
            };
    node.index = new SearchIndex(node.storage, Duration.ofMinutes(1), disk);
    node.put("/b.txt", "needle");
    await().until(() -> refusals.get() >= 2);
    assertThat(Fixture.paths(node.searchNow("needle"))).containsExactly("/docs/a.txt");
    assertThat(node.index.backlog()).isPositive();

    full.set(false);
    assertThat(node.find("needle")).containsExactlyInAnyOrder("/docs/a.txt", "/b.txt");
  }

  @Test
  void aSearchThatCannotReadSaysSoAndTheIndexIsRepaired() throws IOException {
    node.index = SearchIndex.open(node.storage);
    node.settle();
    for (Path file : files(".cfs")) {
      Files.write(file, new byte[0]);
    }

    assertThatThrownBy(() -> node.searchNow("needle"))
        .isInstanceOfSatisfying(
            VfsException.class, e -> assertThat(e.reason()).isEqualTo(Reason.UNAVAILABLE));
    assertThat(node.find("needle")).containsExactly("/docs/a.txt");
  }

  @Test
  void aClosedIndexSaysSo() {
    assertThatThrownBy(() -> node.searchNow("needle")).hasMessage("The search index is closed.");
  }
}
