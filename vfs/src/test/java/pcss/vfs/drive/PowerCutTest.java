package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.vfs.drive.CrashDisk.Fate.KEPT;
import static pcss.vfs.drive.CrashDisk.Fate.LOST;
import static pcss.vfs.drive.CrashDisk.Fate.TORN;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.LocalFiles;
import pcss.vfs.Precondition;
import pcss.vfs.Retention;
import pcss.vfs.Version;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.check.Fsck;
import pcss.vfs.drive.FileHandle.Flag;

/**
 * Cuts the power before every write, sync, creation and deletion, and after every operation. What
 * is left must pass fsck, open, and hold a state from no earlier than the last acknowledgement.
 */
class PowerCutTest {
  /** For the namespace, the packs' bytes and the packs' names. */
  private static final CrashDisk.Fate[][] FATES = {
    {LOST, LOST, LOST},
    {KEPT, LOST, LOST},
    {LOST, LOST, KEPT},
    {KEPT, LOST, KEPT},
    {TORN, TORN, TORN}
  };

  private interface Step {
    void run() throws IOException;
  }

  @TempDir Path scratch;
  private final Fixture.MovingClock clock = new Fixture.MovingClock();
  private final Set<Map<String, String>> allowed = new HashSet<>();
  private final Map<Map<String, String>, String> found = new HashMap<>();
  private final Set<String> cutsAt = new HashSet<>();
  private CrashDisk disk;
  private Storage storage;
  private Drive drive;
  private FileHandle handle;
  private long upload;

  @BeforeEach
  void start() throws IOException {
    disk = new CrashDisk(Files.createDirectory(scratch.resolve("data")));
    storage = Storage.open(disk.root, Retention.DEFAULT, clock, root -> disk, false);
    drive = storage.createDrive("ann", OptionalLong.empty());
    allowed.add(state(storage));
  }

  @AfterEach
  void stop() throws IOException {
    storage.close();
  }

  @Test
  void wholeFilesAndTheTreeSurvive() throws IOException {
    acknowledged(() -> Fixture.put(drive, "/d/a", random(1, 700_000)));
    acknowledged(() -> Fixture.put(drive, "/d/a", random(2, 9)));
    acknowledged(() -> drive.copy(path("/d"), path("/e"), false));
    acknowledged(() -> drive.move(path("/e/a"), path("/d/a"), true, false));
    acknowledged(() -> drive.createLink(path("/l"), "d"));
    acknowledged(() -> drive.setAttributes(path("/d/a"), new Attributes(0600, null, null), true));
    acknowledged(() -> drive.delete(path("/d"), Precondition.NONE));
    acknowledged(() -> drive.history().restore(newestTrash(), null));
    acknowledged(() -> storage.records().update(List.of(new Records.Edit("key", 0, "value"))));
    assertThat(cutsAt).contains("create", "write", "sync", "sync names");
  }

  @Test
  void openFilesSurviveAsOfTheirLastSyncOrClose() throws IOException {
    Set<Flag> flags = Set.of(Flag.WRITE, Flag.CREATE);
    unacknowledged(() -> handle = drive.open(path("/f"), flags, 0644));
    unacknowledged(() -> handle.write(0, ByteBuffer.wrap(random(1, 600_000))));
    acknowledged(() -> handle.sync());
    unacknowledged(() -> handle.write(1000, ByteBuffer.wrap(random(2, 10))));
    unacknowledged(() -> handle.truncate(500_000));
    acknowledged(() -> handle.close());
    assertThat(state(storage).get("/f")).startsWith("500000 ");
    unacknowledged(() -> handle = drive.open(path("/empty"), flags, 0644));
    acknowledged(() -> handle.close());
  }

  @Test
  void aResumableUploadSurvivesAtItsOffset() throws IOException {
    byte[] bytes = random(1, 600_000);
    acknowledged(() -> upload = drive.uploads().create(path("/f"), bytes.length, "", null).id());
    acknowledged(() -> drive.uploads().append(upload, 0, new ByteArrayInputStream(bytes, 0, 1000)));
    acknowledged(
        () -> drive.uploads().append(upload, 1000, new ByteArrayInputStream(bytes, 1000, 600_000)));
    assertThat(state(storage).get("/f")).startsWith("600000 ");
  }

  @Test
  void collectionAndCompactionLoseNothing() throws IOException {
    for (int i = 0; i < 8; i++) {
      Fixture.put(drive, (i % 2 == 0 ? "/keep/" : "/drop/") + i, random(i, 90_000));
    }
    Fixture.put(drive, "/drop/large", random(9, 600_000));
    unacknowledged(() -> {});
    acknowledged(() -> drive.delete(path("/drop"), Precondition.NONE));
    acknowledged(() -> drive.history().purge(newestTrash()));
    acknowledged(() -> storage.housekeeper().round());
    assertThat(cutsAt).contains("write", "delete");
  }

  @Test
  void aCollectionDoesNotActOnADeletionThatIsNotDurable() throws IOException {
    Fixture.put(drive, "/f", random(1, 300_000));
    handle = drive.open(path("/f"), Set.of(Flag.WRITE), 0);
    handle.write(0, ByteBuffer.wrap(random(2, 300_000)));
    handle.sync();
    unacknowledged(() -> {});
    // The save drops the interim content, and a collection runs before the save has synced.
    AtomicBoolean collected = new AtomicBoolean();
    unacknowledged(
        () -> {
          handle.truncate(0);
          WatchedDisk.Watcher cut = disk.watcher;
          disk.watcher =
              (step, file) -> {
                if (file.endsWith("namespace.db-wal") && !collected.getAndSet(true)) {
                  storage.housekeeper().collect(0);
                }
                cut.before(step, file);
              };
          handle.close();
        });
    assertThat(cutsAt).contains("delete");
  }

  @Test
  void chunksThatAKilledServerLeftUnsyncedAreSafeToReuse() throws IOException {
    byte[] bytes = random(1, 100_000);
    disk.watcher =
        (step, file) -> {
          if (step.startsWith("sync")) {
            throw new IOException("killed");
          }
        };
    assertThatThrownBy(() -> Fixture.put(drive, "/f", bytes)).hasMessageContaining("killed");
    storage.close();
    disk.watcher = (step, file) -> {};
    storage = Storage.open(disk.root, Retention.DEFAULT, clock, root -> disk, false);
    drive = storage.drive(drive.id());
    acknowledged(() -> Fixture.put(drive, "/f", bytes));
    assertThat(cutsAt).doesNotContain("write");
  }

  @ParameterizedTest
  @ValueSource(strings = {".pack", "packs", "-wal"})
  void thisTestNoticesAMissingSync(String ofWhat) {
    disk.lies = file -> file.toString().endsWith(ofWhat);
    assertThatThrownBy(() -> acknowledged(() -> Fixture.put(drive, "/f", random(1, 1000))))
        .isInstanceOf(AssertionError.class);
    disk.watcher = (step, file) -> {};
  }

  private long newestTrash() throws IOException {
    return drive.history().trash(Long.MAX_VALUE, 1).get(0).id();
  }

  /** Runs a step after which the earlier states may still come back. */
  private void unacknowledged(Step step) throws IOException {
    disk.watcher =
        (what, file) -> {
          if (!what.equals("read")) {
            cutsAt.add(what);
            cut("before " + what + " of " + file.getFileName());
          }
        };
    step.run();
    disk.watcher = (what, file) -> {};
    allowed.add(state(storage));
    cut("after the step");
    requireOnlyAllowed();
  }

  private void acknowledged(Step step) throws IOException {
    unacknowledged(step);
    allowed.retainAll(Set.of(state(storage)));
    cut("after the acknowledgement");
    requireOnlyAllowed();
  }

  private void requireOnlyAllowed() {
    found.forEach((state, when) -> assertThat(state).as(when).isIn(allowed));
    found.clear();
  }

  private void cut(String when) throws IOException {
    Path image = scratch.resolve("image");
    for (CrashDisk.Fate[] fates : FATES) {
      String context = when + " " + Arrays.toString(fates);
      disk.writeImage(image, fates[0], fates[1], fates[2]);
      try (Storage after =
          Storage.open(
              image, Retention.DEFAULT, clock, root -> new WatchedDisk(root, 1L << 30), false)) {
        assertThat(Fsck.run(image).problems()).as(context).isEmpty();
        found.put(state(after), context);
      } catch (IOException e) {
        throw new AssertionError(context, e);
      } finally {
        LocalFiles.deleteTree(image);
      }
    }
  }

  /** All that has been committed, with every content read back. */
  private Map<String, String> state(Storage of) throws IOException {
    Map<String, String> state = new TreeMap<>();
    Drive there = of.drive(drive.id());
    addFolder(there, DrivePath.ROOT, state);
    state.put("trash", there.history().trash(Long.MAX_VALUE, 100).toString());
    state.put("records", of.records().list("", "", 100).toString());
    try {
      state.put("upload", "at " + there.uploads().get(upload).offset());
    } catch (VfsException absent) {
      assertThat(absent.reason()).isEqualTo(Reason.NOT_FOUND);
    }
    return state;
  }

  private static void addFolder(Drive drive, DrivePath folder, Map<String, String> state)
      throws IOException {
    for (Entry listed : drive.list(folder, "", 100)) {
      Entry entry = drive.find(listed.id()).orElseThrow();
      String what = entry.size() + " " + entry.mode() + " " + entry.target();
      if (entry.isFolder()) {
        addFolder(drive, entry.path(), state);
      } else if (entry.isFile()) {
        what += " " + Arrays.hashCode(Fixture.bytes(drive.read(entry.id()).orElseThrow()));
        for (Version version : drive.history().versions(entry.path(), Long.MAX_VALUE, 100)) {
          what += " " + Arrays.hashCode(Fixture.bytes(drive.read(entry.path(), version.id())));
        }
      }
      state.put(entry.path().toString(), what);
    }
  }
}
