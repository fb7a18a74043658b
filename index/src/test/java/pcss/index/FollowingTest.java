package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.FileHandle;
import pcss.vfs.drive.History;

class FollowingTest {
  @RegisterExtension final Fixture node = new Fixture();

  @Test
  void anEditReplacesTheTextAndRestoringTheVersionBringsItBack() throws IOException {
    node.put("/note.txt", "first");
    node.settle();
    node.put("/note.txt", "second");
    assertThat(node.find("first")).isEmpty();
    assertThat(node.find("second")).containsExactly("/note.txt");

    DrivePath note = DrivePath.parse("/note.txt");
    History history = node.drive.history();
    history.restoreVersion(note, history.versions(note, Long.MAX_VALUE, 1).get(0).id());
    assertThat(node.find("first")).containsExactly("/note.txt");
  }

  @Test
  void aChangeToAFolderReachesAllBelowIt() throws IOException {
    node.put("/alpha/deep/er/file.txt", "needle");
    node.settle();

    node.move("/alpha", "/beta/gamma");
    assertThat(node.find("alpha")).isEmpty();
    assertThat(node.find("needle gamma in:/beta")).containsExactly("/beta/gamma/deep/er/file.txt");
    node.drive.copy(DrivePath.parse("/beta/gamma"), DrivePath.parse("/copy"), false);
    node.delete("/beta");
    assertThat(node.find("needle")).containsExactly("/copy/deep/er/file.txt");
    node.restoreLastDeleted();
    assertThat(node.find("needle")).hasSize(2);
  }

  @Test
  void aFileMovedOntoAnotherTakesItsPlace() throws IOException {
    node.put("/f", "before");
    node.put("/tmp", "after");
    node.settle();
    node.move("/tmp", "/f");

    assertThat(node.find("type:file")).containsExactly("/f");
    assertThat(node.find("after")).containsExactly("/f");
    assertThat(node.find("before")).isEmpty();
  }

  @Test
  void anOpenFileIsFoundByWhatWasSavedUntilItCloses() throws IOException {
    node.put("/in/log.txt", "saved ");
    try (FileHandle file =
        node.drive.open(DrivePath.parse("/in/log.txt"), Set.of(FileHandle.Flag.WRITE), 0)) {
      file.write(6, ByteBuffer.wrap("later".getBytes(UTF_8)));
      node.move("/in", "/out");
      assertThat(node.find("saved")).containsExactly("/out/log.txt");
    }
    assertThat(node.find("\"saved later\"")).containsExactly("/out/log.txt");
  }

  @Test
  void aLinkIsNoHitButLeadsAFolderFilterToItsTarget() throws IOException {
    node.put("/real/a.txt", "needle");
    node.drive.createLink(DrivePath.parse("/needle"), "real");
    assertThat(node.find("needle")).containsExactly("/real/a.txt");
    assertThat(node.find("in:/needle")).containsExactly("/real/a.txt");
  }

  @Test
  void aFinishedPartialUploadIsReadAsItsNewType() throws IOException {
    node.put("/a.pdf.filepart", Documents.pdf("walrus"));
    assertThat(node.find("filepart")).hasSize(1);
    node.move("/a.pdf.filepart", "/a.pdf");

    assertThat(node.find("walrus type:pdf")).containsExactly("/a.pdf");
    assertThat(node.find("filepart")).isEmpty();
  }

  @Test
  void renameMoveRestoreAndRestartNeedNoExtractor() throws IOException {
    node.put("/in/a.pdf", Documents.pdf("walrus"));
    node.settle();
    node.restart();
    // A file in the place of its folder keeps the extractor from running.
    Files.createFile(node.directory.resolve("tmp/extractor"));

    node.move("/in/a.pdf", "/in/b.pdf");
    node.settle();
    node.move("/in", "/out");
    node.settle();
    node.delete("/out");
    assertThat(node.find("walrus")).isEmpty();
    node.restoreLastDeleted();
    assertThat(node.find("walrus")).containsExactly("/out/b.pdf");
  }

  @Test
  void aFolderLargerThanOneListingIsFollowedWhole() throws IOException {
    for (int i = 0; i < 600; i++) {
      node.put("/many/" + i, "item");
    }
    node.settle();
    node.move("/many", "/lots");
    assertThat(node.find("item lots")).hasSize(600);
  }

  @Test
  void deletedDrivesAndPurgedFilesLeaveTheIndex() throws IOException {
    Drive other = node.storage.createDrive("second", OptionalLong.empty());
    Fixture.put(other, "/theirs.txt", "text".getBytes(UTF_8), null);
    node.put("/purged.txt", "text");
    node.put("/kept.txt", "text");
    node.settle();
    node.storage.deleteDrive(other.id());
    node.delete("/purged.txt");
    node.drive.history().emptyTrash();
    node.settle();

    await()
        .untilAsserted(
            () -> {
              node.restart();
              try (Directory folder = new NIOFSDirectory(node.directory.resolve("index"));
                  DirectoryReader reader = DirectoryReader.open(folder)) {
                node.settle();
                assertThat(reader.numDocs()).isEqualTo(1);
              }
            });
  }

  @Test
  void theIndexAgreesWithTheDriveAfterRandomChanges() throws IOException {
    Random random = new Random(7);
    Supplier<String> somewhere =
        () ->
            random
                .ints(1 + random.nextInt(3), 0, 3)
                .mapToObj(i -> "/n" + i)
                .collect(Collectors.joining());
    for (int step = 1; step <= 1500; step++) {
      try {
        switch (random.nextInt(8)) {
          case 0, 1, 2 ->
              node.put(somewhere.get() + "/f" + random.nextInt(3), "w" + random.nextInt(3));
          case 3, 4 -> node.move(somewhere.get(), somewhere.get());
          case 5 -> node.delete(somewhere.get());
          case 6 ->
              node.drive.copy(
                  DrivePath.parse(somewhere.get()), DrivePath.parse(somewhere.get()), false);
          default -> {
            if (!node.drive.history().trash(Long.MAX_VALUE, 1).isEmpty()) {
              node.restoreLastDeleted();
            }
          }
        }
      } catch (VfsException refused) {
        assertThat(refused.reason())
            .isIn(Reason.NOT_FOUND, Reason.EXISTS, Reason.NOT_EMPTY, Reason.INVALID);
      }
      if (step % 75 == 0) {
        Map<String, String> files = new HashMap<>();
        collect(DrivePath.ROOT, files);
        for (String word : List.of("w0", "w1", "n0", "n2")) {
          assertThat(node.find(word + " type:file"))
              .containsExactlyInAnyOrderElementsOf(
                  files.keySet().stream()
                      .filter(path -> (path + files.get(path)).contains(word))
                      .toList());
        }
        assertThat(node.find("in:/n1 type:file"))
            .containsExactlyInAnyOrderElementsOf(
                files.keySet().stream().filter(path -> path.startsWith("/n1/")).toList());
      }
    }
  }

  private void collect(DrivePath folder, Map<String, String> files) throws IOException {
    for (Entry entry : node.drive.list(folder, "", 100)) {
      if (entry.isFolder()) {
        collect(entry.path(), files);
      } else {
        try (Download file = node.drive.read(entry.path())) {
          files.put(entry.path().toString(), new String(file.stream().readAllBytes(), UTF_8));
        }
      }
    }
  }

  @Test
  void derivedContentIsNotIndexed() throws IOException {
    Drive layers = node.storage.createDerivedDrive("layers");
    Fixture.put(layers, "/a.txt", "walrus".getBytes(UTF_8), null);
    node.put("/b.txt", "walrus");

    assertThat(node.find("walrus")).containsExactly("/b.txt");
    assertThat(node.index.search(List.of(layers), "walrus", SearchFilter.NONE, null, 10).hits())
        .isEmpty();
  }
}
