package pcss.supernode.thumbnails;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShelfTest {
  private static final byte[] ITEM = new byte[100_000];

  @TempDir Path folder;
  private long room = Long.MAX_VALUE;

  private Shelf open(long capacity) {
    return new Shelf(folder, capacity, () -> room);
  }

  @Test
  void keepsToItsCapacityAlsoAfterARestart() {
    Shelf shelf = open(1_050_000);
    IntStream.range(0, 30).forEach(i -> shelf.put("item" + i, ITEM));
    assertThat(folder.toFile().list()).hasSize(10);
    assertThat(open(350_000).get("other")).isNull();
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void aTornFileIsAMissAndNeverTakenForAFailure() throws IOException {
    for (int length : new int[] {0, 3, 4, 5000}) {
      open(1 << 20).put("item", ITEM);
      assertThat(open(1 << 20).get("item")).isEqualTo(ITEM);
      Path file = folder.resolve("item");
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
      assertThat(open(1 << 20).get("item")).isNull();
      assertThat(file).doesNotExist();
    }
  }

  @Test
  void aFullDiskTakesNothingAndGetsRoomBack() {
    Shelf shelf = open(1 << 20);
    shelf.put("first", ITEM);
    room = 0;
    shelf.put("second", ITEM);
    assertThat(shelf.get("second")).isNull();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void onlyAFailureExpires() throws IOException {
    Shelf shelf = open(1 << 20);
    shelf.put("failure", new byte[0]);
    shelf.put("picture", ITEM);
    assertThat(shelf.get("failure")).isEmpty();
    FileTime old = FileTime.from(Instant.now().minus(Duration.ofHours(25)));
    Files.setLastModifiedTime(folder.resolve("failure"), old);
    Files.setLastModifiedTime(folder.resolve("picture"), old);
    assertThat(shelf.get("failure")).isNull();
    assertThat(shelf.get("picture")).isEqualTo(ITEM);
  }
}
