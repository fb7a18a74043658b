package pcss.supernode.thumbnails;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static pcss.supernode.thumbnails.Album.sample;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;

class ThumbnailsTest {
  private static final Duration LONG = Duration.ofMinutes(1);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<ProcessHandle> others = ProcessHandle.current().children().toList();
  @TempDir Path folder;
  private Album album;

  @BeforeEach
  void open() throws IOException {
    album = new Album(folder);
  }

  @AfterEach
  void close() throws IOException {
    album.close();
    threads.shutdown();
  }

  private long children() {
    return ProcessHandle.current().children().filter(child -> !others.contains(child)).count();
  }

  /** Each of its forms draws the one before a hundred times. */
  private static byte[] endlessPdf() {
    StringBuilder pdf = new StringBuilder("%PDF-1.4\n");
    for (int form = 1; form <= 9; form++) {
      String content = (form == 1 ? "q Q " : "/X Do ").repeat(100);
      pdf.append(form + " 0 obj <</Subtype/Form/BBox[0 0 9 9]/Length " + content.length())
          .append("/Resources<</XObject<</X " + Math.max(1, form - 1) + " 0 R>>>>>>")
          .append("stream\n" + content + "\nendstream endobj\n");
    }
    return pdf.append(
            "10 0 obj <</Type/Page/Contents 9 0 R/Resources<</XObject<</X 8 0 R>>>>>> endobj\n")
        .append("11 0 obj <</Type/Pages/Count 1/Kids[10 0 R]>> endobj\n")
        .append("12 0 obj <</Type/Catalog/Pages 11 0 R>> endobj\ntrailer <</Root 12 0 R>>\n%%EOF")
        .toString()
        .getBytes(UTF_8);
  }

  private void assertBusy(Thumbnails thumbnails, DrivePath path) {
    assertThatThrownBy(() -> album.ask(thumbnails, path, 256))
        .isInstanceOfSatisfying(
            VfsException.class,
            e -> assertThat(e.reason()).isEqualTo(VfsException.Reason.UNAVAILABLE));
  }

  @Test
  void otherFilesAndSizesStartNoProcessAndLeaveNoTrace() throws IOException {
    for (String text : List.of("", "BMW", "G".repeat(2000), "<svg/>", "What %PDF-1.4 means")) {
      assertThat(album.thumbnail(text.getBytes(UTF_8))).isEmpty();
    }
    String item = "\0\0\0\25infe\2\0\0\1\0\1\0\0";
    String tiled = "\0\0\0\14ftypheic" + (item + "hvc1\0").repeat(200) + item + "grid\0";
    assertThat(album.thumbnail(tiled.getBytes(UTF_8))).isEmpty();
    DrivePath photo = album.put(sample("grey.png"));
    assertThatThrownBy(() -> album.ask(album.thumbnails, photo, 100))
        .hasMessage("A thumbnail's size is one of [256, 512, 2048], not 100.");
    assertThat(children()).isZero();
    assertThat(folder.resolve("cache/thumbnails")).doesNotExist();
  }

  @Test
  void aThumbnailIsMadeOnceForEachContentAndOutlivesARenameAndARestart() throws Exception {
    DrivePath path = album.put(sample("grey.png"));
    Callable<byte[]> ask = () -> album.ask(album.thumbnails, path, 256).orElseThrow().bytes();
    List<Future<byte[]>> answers = threads.invokeAll(Collections.nCopies(8, ask));
    for (Future<byte[]> answer : answers) {
      assertThat(answer.get()).isEqualTo(answers.get(0).get());
    }
    assertThat(children()).as("a second maker would have started").isOne();

    album.put(path, sample("p3.png"));
    byte[] edited = ask.call();
    assertThat(edited).isNotEqualTo(answers.get(0).get());

    album.thumbnails.close();
    DrivePath renamed = DrivePath.parse("/renamed");
    album.drive.move(path, renamed, false, false);
    try (Thumbnails restarted = Thumbnails.open(album.storage)) {
      assertThat(album.ask(restarted, renamed, 256).orElseThrow().bytes()).isEqualTo(edited);
      assertThat(children()).isZero();
    }
  }

  @Test
  void aFileThatRunsOutOfTimeIsNotTriedAgain() throws IOException {
    DrivePath slow = album.put(endlessPdf());
    try (Thumbnails hasty =
        new Thumbnails(album.storage, new Thumbnails.Limits(1, 1, LONG, Duration.ofMillis(300)))) {
      assertThat(album.ask(hasty, slow, 256)).isEmpty();
      assertThat(children()).isZero();
    }
    assertThat(album.ask(album.thumbnails, slow, 256)).isEmpty();
    assertThat(children()).isZero();
  }

  @Test
  void waitingIsBoundedAndStoppingBlamesNoFile() throws Exception {
    DrivePath slow = album.put(endlessPdf());
    DrivePath photo = album.put(sample("grey.png"));
    List<Thumbnails.Limits> impatientThenFull =
        List.of(
            new Thumbnails.Limits(1, 9, Duration.ofMillis(50), LONG),
            new Thumbnails.Limits(2, 1, LONG, LONG));
    for (Thumbnails.Limits limits : impatientThenFull) {
      Future<?> first;
      try (Thumbnails thumbnails = new Thumbnails(album.storage, limits)) {
        first = threads.submit(() -> assertBusy(thumbnails, slow));
        await().until(() -> children() == 1);
        assertBusy(thumbnails, slow);
        assertBusy(thumbnails, photo);
      }
      first.get();
    }
    assertThat(children()).isZero();
    assertThat(folder.resolve("cache/thumbnails")).doesNotExist();
  }
}
