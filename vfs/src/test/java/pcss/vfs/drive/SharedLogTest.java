package pcss.vfs.drive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import pcss.vfs.CatchUp;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Backup;
import pcss.vfs.check.Fsck;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.replica.OtherNodes;
import pcss.vfs.replica.Position;
import pcss.vfs.replica.SharedLog;

/** Two storages on one log that the test controls: it repeats, delays and withholds entries. */
class SharedLogTest {
  @RegisterExtension final Fixture f = new Fixture();
  private final List<byte[]> log = new ArrayList<>();
  private Storage other;
  private Drive there;
  private boolean otherIsAway;
  private Executable afterSecuring = () -> {};
  private int securings;

  /** While this is set, chunks stay where they are written, and it lists those that are fetched. */
  private List<ChunkId> fetched;

  /** Keeps each writer's chunks on both storages. */
  private final class Peer implements SharedLog, OtherNodes {
    private final Storage self;
    private final Storage peer;

    Peer(Storage self, Storage peer) {
      this.self = self;
      this.peer = peer;
    }

    @Override
    public void append(byte[] entry, CompletableFuture<?> applied) throws VfsException {
      deliver(entry);
      deliver(entry);
      follow(self);
    }

    @Override
    public CatchUp startCatchUp() {
      return () -> follow(self);
    }

    @Override
    public boolean leads() {
      return self == f.storage;
    }

    @Override
    public Spread spread() {
      return new Spread() {
        @Override
        public void add(ChunkId chunk, byte[] bytes, int length) {}

        @Override
        public void secure(Iterable<ChunkId> chunks) throws VfsException {
          securings++;
          for (ChunkId chunk : chunks) {
            if (fetched == null && !peer.holdings().pin(chunk)) {
              peer.holdings().put(self.holdings().read(chunk));
            }
          }
          Executable once = afterSecuring;
          afterSecuring = () -> {};
          assertDoesNotThrow(once);
        }
      };
    }

    @Override
    public CompletableFuture<byte[]> fetch(long content, ChunkId chunk, boolean keep) {
      if (fetched == null) {
        return CompletableFuture.failedFuture(new VfsException(Reason.CORRUPT, "it is not here"));
      }
      fetched.add(chunk);
      return CompletableFuture.completedFuture(
          assertDoesNotThrow(() -> peer.holdings().read(chunk)));
    }

    @Override
    public void forEachLeased(Consumer<ChunkId> chunk) {}

    @Override
    public LongPredicate startCollection() {
      return content -> false;
    }

    @Override
    public void endCollection(boolean droppedChunks) {}
  }

  private void deliver(byte[] entry) throws VfsException {
    log.add(entry);
    follow(f.storage);
    if (!otherIsAway) {
      follow(other);
    }
  }

  private void follow(Storage storage) throws VfsException {
    for (int i = (int) storage.replica().position().index() + 1; i < log.size(); i++) {
      storage.replica().apply(new Position(1, i), log.get(i));
    }
  }

  @BeforeEach
  void joinASecondStorage() throws IOException {
    f.storage.replica().share(null, null);
    Path data = Files.createDirectory(f.scratch.resolve("other"));
    Replica.seed(data, (namespace, keys) -> f.storage.replica().copyTo(namespace));
    other = Storage.open(data);
    there = other.drive(f.drive.id());
    Peer first = new Peer(f.storage, other);
    Peer second = new Peer(other, f.storage);
    f.storage.replica().share(first, first);
    other.replica().share(second, second);
  }

  @AfterEach
  void checkTheSecond() throws IOException {
    other.close();
    assertThat(Fsck.run(other.directory()).problems()).isEmpty();
  }

  private byte[] readThere(String name) throws IOException {
    return Fixture.bytes(there.read(path(name)));
  }

  @Test
  void aRepeatedCommandAppliesOnceAndARepeatedRefusalStaysOne() throws IOException {
    f.put("/a", "one");
    int first = log.size() - 1;
    f.put("/a", "two");
    assertThatThrownBy(() -> there.createFolder(path("/a"), 0755)).hasMessage("/a already exists.");
    int refused = log.size() - 1;
    deliver(log.get(first));
    assertThat(readThere("/a")).asString(UTF_8).isEqualTo("two");
    assertThat(there.history().versions(path("/a"), Long.MAX_VALUE, 10)).hasSize(1);
    f.drive.deleteFile(path("/a"));
    deliver(log.get(refused));
    assertThat(there.list(path("/"), "", 10)).isEmpty();
  }

  @Test
  void aRepeatThatComesAfterItsReceiptIsGoneHasNoEffect() throws IOException {
    f.drive.createFolder(path("/a"), 0755);
    byte[] late = log.get(0);
    f.drive.deleteFolder(path("/a"));
    log.addAll(Collections.nCopies(50_000, null));
    otherIsAway = true;
    deliver(late);
    assertThat(f.drive.list(path("/"), "", 10)).isEmpty();
  }

  @Test
  void aRefusedCommandLeavesNoneOfItsSteps() throws IOException {
    f.put("/big", random(1, 1000));
    f.drive.setQuota(OptionalLong.of(1500));
    assertThatThrownBy(() -> there.copy(path("/big"), path("/new/folder/big"), false))
        .hasMessageContaining("quota");
    assertThat(f.drive.list(path("/"), "", 10)).map(Entry::name).containsExactly("big");
  }

  @Test
  void farChunksAreFetchedOnceAndAheadOnlyOfAReaderThatMovesForward() throws IOException {
    fetched = new CopyOnWriteArrayList<>();
    byte[] bytes = random(4, 12 << 20);
    f.put("/a", bytes);
    try (Download file = there.read(path("/a"))) {
      for (int mebibytes : new int[] {9, 3, 6}) {
        file.next(mebibytes << 20, 1);
      }
      assertThat(fetched).hasSize(3);
    }

    fetched.clear();
    try (Download file = there.read(path("/a"))) {
      ByteBuffer read = ByteBuffer.allocate(bytes.length);
      int mostAhead = 0;
      for (int chunks = 1; read.hasRemaining(); chunks++) {
        read.put(file.next(read.position(), bytes.length));
        mostAhead = Math.max(mostAhead, fetched.size() - chunks);
      }
      assertThat(read.array()).isEqualTo(bytes);
      assertThat(mostAhead).isEqualTo(ChunkReader.FAR_AHEAD);
      assertThat(fetched).containsExactlyInAnyOrderElementsOf(file.content());
    }
    // For the check that follows each test.
    for (ChunkId chunk : fetched) {
      other.holdings().put(f.storage.holdings().read(chunk));
    }
    other.holdings().sync();
  }

  @Test
  void aLongCommandGoesInParts() throws IOException {
    String value = "v".repeat(1_500_000);
    f.storage.records().update(List.of(new Records.Edit("long", 0, value)));
    assertThat(other.records().get("long").orElseThrow().value()).isEqualTo(value);
    assertThat(log).allMatch(entry -> entry.length < 600_000);
  }

  @Test
  void aCopyThatIsCollectedBeforeItsCommandCommitsIsMadeAgain() throws IOException {
    afterSecuring = () -> other.housekeeper().collect(0);
    f.put("/a", random(2, 600_000));
    assertThat(securings).isEqualTo(2);
    assertThat(readThere("/a")).isEqualTo(random(2, 600_000));
  }

  @Test
  void aNodeThatWasAwayCatchesUpBeforeItCollects() throws IOException {
    otherIsAway = true;
    f.put("/a", random(3, 600_000));
    assertThat(there.list(path("/"), "", 10)).isEmpty();
    other.housekeeper().collect(0);
    assertThat(readThere("/a")).isEqualTo(random(3, 600_000));
  }

  @Test
  void aSnapshotReplacesTheNamespaceUnderItsReadersAndAnOlderOneDoesNot() throws IOException {
    f.drive.createFolders(path("/d"));
    assertThatThrownBy(() -> there.stat(path("/d/a"))).hasMessageContaining("does not exist");
    Path older = f.scratch.resolve("older");
    f.storage.replica().copyTo(older);
    otherIsAway = true;
    f.drive.move(path("/d"), path("/e"), false, false);
    f.put("/d/a", "new");
    Path newer = f.scratch.resolve("newer");
    f.storage.replica().copyTo(newer);
    other.replica().install(newer);
    other.replica().install(older);
    assertThat(other.replica().position()).isEqualTo(f.storage.replica().position());
    assertThat(other.changes().head()).isEqualTo(f.storage.changes().head());
    assertThat(readThere("/d/a")).asString(UTF_8).isEqualTo("new");
  }

  @Test
  void anEntryOfALaterReleaseStopsTheNodeAndIsNotSkipped() throws IOException {
    assertThatThrownBy(() -> other.replica().apply(new Position(1, 0), new byte[] {2, 'c'}))
        .hasMessageContaining("upgrade this node");
    assertThat(other.replica().position()).isEqualTo(Position.START);
  }

  @Test
  void aStoppedNodesDataTakesNoWritesButItsBackupDoes() throws IOException {
    f.put("/a", "kept");
    f.reopen();
    assertThatThrownBy(() -> f.put("/b", "x")).hasMessageContaining("belongs to a cluster");
    assertThat(f.data.resolve("FORMAT")).hasContent("pcss data format 2");
    Path backup = f.scratch.resolve("backup");
    assertThat(Backup.run(f.data, backup).problems()).isEmpty();
    assertThat(backup.resolve("FORMAT")).hasContent("pcss data format 1");
    try (Storage restored = Storage.open(backup)) {
      Fixture.put(restored.drive(f.drive.id()), "/b", new byte[1]);
      assertThat(restored.drive(f.drive.id()).list(path("/"), "", 10)).hasSize(2);
    }
  }
}
