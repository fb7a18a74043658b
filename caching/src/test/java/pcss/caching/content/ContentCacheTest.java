package pcss.caching.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.caching.content.World.SIZE;
import static pcss.caching.content.World.chunk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContentCacheTest {
  private final World world = new World();
  private long room = Long.MAX_VALUE;
  @TempDir private Path folder;

  @Test
  void concurrentMissesMakeOneFetchAndAFailureIsNotRemembered() {
    ContentCache cache = world.node(0, 0, null);
    CompletableFuture<Boolean> gate = new CompletableFuture<>();
    world.holderReady = gate;
    cache.get(chunk(1), Read.KEEP).cancel(true);
    var reads =
        IntStream.range(0, 50)
            .parallel()
            .mapToObj(i -> cache.get(chunk(1), i % 2 == 0 ? Read.KEEP : Read.QUIET))
            .toList();
    gate.complete(true);
    reads.forEach(read -> assertThat(read.join()).isEqualTo(World.bytes(1)));
    assertThat(world.fetches).hasValue(1);

    world.holderReady = CompletableFuture.failedFuture(new IOException("down"));
    assertThatThrownBy(cache.get(chunk(1), Read.KEEP)::join).hasRootCauseMessage("down");
    world.holderReady = gate;
    assertThat(world.read(cache, 1, 2)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 100, 0", "0, 0, 100", "1, 100, 0", "1, 0, 100"})
  void aScanOfTenTimesTheSizeLeavesWhatIsInUse(int level, int inMemory, int onDisk)
      throws IOException {
    ContentCache cache = world.node(level, inMemory, disk(onDisk));
    for (int pass = 0; pass < 3; pass++) {
      world.read(cache, 0, 50);
    }
    world.read(cache, 1000, 2000);
    assertThat(world.read(cache, 0, 50)).isLessThanOrEqualTo(2);
    assertThat(cache.stats().memoryBytes()).isLessThanOrEqualTo(inMemory * (SIZE + 201L));
    assertThat(files()).hasSize(onDisk);
  }

  @Test
  void hitsInMemoryKeepAChunkOnDiskToo() {
    ContentCache cache = world.node(0, 20, disk(40));
    for (int pass = 0; pass < 5; pass++) {
      world.read(cache, 0, 10);
    }
    for (int number = 100; number < 300; number += 30) {
      world.read(cache, number, number + 30);
      world.read(cache, number, number + 30);
    }
    assertThat(world.read(world.node(0, 0, disk(40)), 0, 10)).isZero();
  }

  @Test
  void theDiskSurvivesARestartAndDamagedFilesAreFetchedAgain() throws IOException {
    world.read(world.node(0, 0, disk(10)), 0, 6);
    Files.write(folder.resolve(chunk(0).hash()), new byte[0]);
    Files.write(folder.resolve(chunk(1).hash()), Arrays.copyOf(World.bytes(1), 100));
    Files.write(folder.resolve(chunk(2).hash()), World.bytes(99));
    ContentCache restarted = world.node(0, 0, disk(10));
    Files.delete(folder.resolve(chunk(3).hash()));

    assertThat(world.read(restarted, 0, 6)).isEqualTo(4);
    assertThat(world.read(restarted, 0, 6)).isZero();
    assertThat(restarted.stats().diskFaults()).isEqualTo(4);
  }

  @Test
  void aSmallerSizeDeletesOnlyTheCachesOwnFiles() throws IOException {
    Path foreign = Files.createFile(folder.resolve("notes"));
    world.read(world.node(0, 0, disk(10)), 0, 10);
    assertThat(world.node(0, 0, disk(4)).stats().diskBytes()).isEqualTo(4 * SIZE);
    assertThat(files()).hasSize(5);
    assertThat(world.read(world.node(0, 0, disk(0)), 0, 10)).isEqualTo(10);
    assertThat(files()).containsExactly(foreign);
  }

  @Test
  void aFullDiskGetsRoomBackAndReadsGoOn() throws IOException {
    ContentCache cache = world.node(0, 0, disk(10));
    world.read(cache, 0, 5);
    room = 0;
    assertThat(world.read(cache, 5, 8)).isEqualTo(3);
    assertThat(files()).isEmpty();
    room = Long.MAX_VALUE;
    world.read(cache, 5, 8);
    assertThat(world.read(cache, 5, 8)).isZero();
  }

  @Test
  void aFolderThatCannotBeWrittenLeavesTheMemoryTier() throws IOException {
    folder = Files.createFile(folder.resolve("a file"));
    ContentCache cache = world.node(0, 5, disk(10));
    assertThat(world.read(cache, 0, 3) + world.read(cache, 0, 3)).isEqualTo(3);
    assertThat(cache.stats().diskFaults()).isPositive();
  }

  @Test
  void eachLevelSettlesOnItsOwnBandOfAges() {
    ContentCache lower = world.node(1, 3, null);
    ContentCache upper = world.node(2, 4, null);
    ContentCache reader = world.node(0, 0, null);
    for (int youngest = 1; youngest <= 20; youngest++) {
      for (int pass = 0; pass < 4; pass++) {
        world.read(reader, 1, youngest + 1);
      }
    }
    assertThat(held(lower)).containsExactly(18, 19, 20);
    assertThat(held(upper)).containsExactly(14, 15, 16, 17);
  }

  @Test
  void whatASiblingHasIsTakenFromItAndKeptAtOnce() {
    ContentCache one = world.node(1, 2, null);
    ContentCache other = world.node(1, 2, null);
    world.read(one, 1, 3);
    world.read(other, 5, 7);
    assertThat(world.read(one, 5, 7)).isZero();
    assertThat(held(one)).containsExactly(5, 6);
  }

  @Test
  void aRestartedEdgeLearnsAgesAgainFromRequests() {
    world.read(new World().node(1, 0, disk(2)), 5, 7);
    ContentCache restarted = world.node(1, 0, disk(2));
    assertThat(world.read(restarted, 6, 7)).isZero();
    for (int number : new int[] {3, 3, 2, 2}) {
      world.read(restarted, number, number + 1);
    }
    assertThat(held(restarted)).containsExactly(3, 6);
  }

  private static List<Integer> held(ContentCache cache) {
    return IntStream.rangeClosed(0, 20).filter(n -> cache.has(chunk(n))).boxed().toList();
  }

  private ContentCache.Disk disk(int chunks) {
    return new ContentCache.Disk(folder, (long) chunks * SIZE, () -> room);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
