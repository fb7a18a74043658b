package pcss.supernode.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;
import pcss.vfs.drive.Storage;

/** Two instances on one storage stand for two nodes. */
class GuardedRecordsTest {
  private record View(GuardedRecords.Basis basis, List<String> keys) {}

  @TempDir Path directory;
  private Storage storage;
  private GuardedRecords<View> here;
  private GuardedRecords<View> there;
  private final List<List<String>> seen = new ArrayList<>();

  @BeforeEach
  void open() throws IOException {
    storage = Storage.open(directory);
    here = node();
    there = node();
  }

  @AfterEach
  void close() throws IOException {
    storage.close();
  }

  private GuardedRecords<View> node() {
    return new GuardedRecords<>(
        storage.records(),
        "guard",
        "item/",
        (basis, items) -> new View(basis, items.stream().map(Records.Item::key).toList()));
  }

  @CanIgnoreReturnValue
  private static String add(GuardedRecords<View> node, View view, String key) throws VfsException {
    node.update(view.basis, List.of(view.basis.edit(key, "")));
    return key;
  }

  /** Adds a record here, while the other node gets in first so many times. */
  private void addAgainst(int rivals) throws VfsException {
    here.change(
        view -> {
          seen.add(view.keys);
          if (seen.size() <= rivals) {
            add(there, there.read(), "item/" + seen.size());
          }
          return add(here, view, "item/mine");
        });
  }

  @Test
  void aChangeIsDecidedAgainOnWhatAnotherNodeDid() throws IOException {
    addAgainst(1);
    assertThat(seen).containsExactly(List.of(), List.of("item/1"));
    assertThat(there.read().keys).containsExactly("item/1", "item/mine");
  }

  @Test
  void aChangeThatAlwaysLosesEndsAndWritesNothing() throws IOException {
    assertThatThrownBy(() -> addAgainst(Integer.MAX_VALUE)).isInstanceOf(VfsException.class);
    assertThat(here.read().keys).hasSize(20).doesNotContain("item/mine");
  }

  @Test
  void aRefusalOfItsOwnIsNotTriedAgain() {
    VfsException refusal = new VfsException(VfsException.Reason.CONFLICT, "The last admin.");
    assertThatThrownBy(
            () ->
                here.change(
                    view -> {
                      seen.add(view.keys);
                      throw refusal;
                    }))
        .isSameAs(refusal);
    assertThat(seen).hasSize(1);
  }
}
