package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** A real storage with one drive and its index, fresh for each test. */
final class Fixture implements BeforeEachCallback, AfterEachCallback {
  Path directory;
  Storage storage;
  Drive drive;
  SearchIndex index;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    open();
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    close();
  }

  void open() throws IOException {
    directory = Files.createTempDirectory("pcss-search");
    storage = Storage.open(directory);
    drive = storage.createDrive("first", OptionalLong.empty());
    index = SearchIndex.open(storage);
  }

  void close() throws IOException {
    index.close();
    storage.close();
    IOUtils.rm(directory);
  }

  void restart() throws IOException {
    index.close();
    storage.close();
    storage = Storage.open(directory);
    drive = storage.drive(drive.id());
    index = SearchIndex.open(storage);
  }

  void put(String path, String text) throws IOException {
    put(path, text.getBytes(UTF_8));
  }

  void put(String path, byte[] bytes) throws IOException {
    put(drive, path, bytes, null);
  }

  static void put(Drive drive, String path, byte[] bytes, Instant modified) throws IOException {
    drive.put(
        DrivePath.parse(path),
        new ByteArrayInputStream(bytes),
        bytes.length,
        Precondition.NONE,
        modified);
  }

  void move(String from, String to) throws IOException {
    drive.move(DrivePath.parse(from), DrivePath.parse(to), true, true);
  }

  void delete(String path) throws IOException {
    drive.delete(DrivePath.parse(path), Precondition.NONE);
  }

  void restoreLastDeleted() throws IOException {
    drive.history().restore(drive.history().trash(Long.MAX_VALUE, 1).get(0).id(), null);
  }

  void settle() {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> index.backlog() == 0);
  }

  /** Searches without waiting for the index to catch up. */
  SearchResults searchNow(String query) throws IOException {
    return index.search(List.of(drive), query, SearchFilter.NONE, null, 1000);
  }

  /** The paths found once all is indexed, best first. */
  List<String> find(String query) throws IOException {
    settle();
    SearchResults results = searchNow(query);
    assertThat(results.total()).isEqualTo(results.hits().size());
    return paths(results);
  }

  static List<String> paths(SearchResults results) {
    return results.hits().stream().map(hit -> hit.entry().path().toString()).toList();
  }
}
