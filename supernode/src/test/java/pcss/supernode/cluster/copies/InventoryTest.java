package pcss.supernode.cluster.copies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.supernode.cluster.references.References;
import pcss.vfs.DrivePath;
import pcss.vfs.LocalFiles;
import pcss.vfs.Precondition;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Holdings;
import pcss.vfs.drive.Storage;

class InventoryTest {
  static final class Table implements References {
    final Set<Long> announced = new HashSet<>();
    long epoch;
    boolean failing;

    @Override
    public CompletableFuture<Set<String>> holders(long content) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Optional<String> owner(long content) {
      return Optional.empty();
    }

    @Override
    public void announce(List<Long> contents, boolean held) throws IOException {
      if (failing) {
        throw new IOException("The owner is frozen.");
      } else if (held) {
        announced.addAll(contents);
      } else {
        contents.forEach(announced::remove);
      }
    }

    @Override
    public long epoch() {
      return epoch;
    }

    @Override
    public void prune(LongPredicate deleted) {
      announced.removeIf(deleted::test);
    }

    @Override
    public int size() {
      return 1;
    }

    @Override
    public void close() {}
  }

  @Test
  void aNodeAnnouncesWhatItHoldsAndAgainWhenTheTableMayHaveLostIt(@TempDir Path data)
      throws IOException {
    try (Storage storage = Storage.open(data)) {
      Drive drive = storage.createDrive("ann", OptionalLong.empty());
      for (String name : List.of("a", "b")) {
        InputStream body = new ByteArrayInputStream(name.getBytes(UTF_8));
        drive.put(DrivePath.parse("/" + name), body, 1, Precondition.NONE, null);
      }
    }
    LocalFiles.deleteTree(data.resolve("packs"));
    try (Storage storage = Storage.open(data)) {
      Holdings local = storage.holdings();
      List<Long> ids = local.contentsAfter(0, 10);
      local.put("a".getBytes(UTF_8));
      Table table = new Table();
      Inventory inventory = new Inventory(local, table);
      inventory.step();
      assertThat(table.announced).isEmpty();

      table.epoch++;
      inventory.step();
      assertThat(table.announced).containsExactly(ids.get(0));
      assertThat(inventory.report(0).lacking()).containsExactly(ids.get(1));

      local.put("b".getBytes(UTF_8));
      assertThat(inventory.report(0).lacking()).isEmpty();
      table.failing = true;
      assertThatThrownBy(inventory::step).hasMessageContaining("frozen");
      table.failing = false;
      inventory.step();
      assertThat(table.announced).containsExactlyInAnyOrderElementsOf(ids);

      table.announced.clear();
      table.epoch++;
      inventory.step();
      assertThat(table.announced).containsExactlyInAnyOrderElementsOf(ids);
    }
  }

  @Test
  void aReviewForgetsDeletedContentsAndNoOthers(@TempDir Path data) throws IOException {
    try (Storage storage = Storage.open(data)) {
      Drive kept = storage.createDrive("ann", OptionalLong.empty());
      Drive gone = storage.createDrive("bob", OptionalLong.empty());
      for (Drive drive : List.of(gone, kept)) {
        InputStream body = new ByteArrayInputStream(new byte[] {1});
        drive.put(DrivePath.parse("/a"), body, 1, Precondition.NONE, null);
      }
      List<Long> ids = storage.holdings().contentsAfter(0, 10);
      Table table = new Table();
      table.epoch++;
      Inventory inventory = new Inventory(storage.holdings(), table);
      inventory.step();
      long notYetKnownHere = Long.MAX_VALUE;
      table.announced.add(notYetKnownHere);

      storage.deleteDrive(gone.id());
      storage.startHousekeeping();
      await().until(() -> storage.holdings().contentsAfter(0, 10).size() == 1);
      inventory.reviewSoon();
      inventory.step();
      assertThat(table.announced).containsExactlyInAnyOrder(ids.get(1), notYetKnownHere);
    }
  }
}
