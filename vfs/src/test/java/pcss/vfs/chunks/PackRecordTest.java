package pcss.vfs.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.DiskFile;
import pcss.vfs.disk.LocalDisk;

class PackRecordTest {
  @TempDir Path folder;

  @Test
  void afterAnyDamageAScanYieldsEveryUntouchedRecordAndNoWrongBytes() throws IOException {
    Random random = new Random(1);
    Disk disk = new LocalDisk(folder);
    for (int round = 0; round < 1000; round++) {
      ByteBuffer pack = ByteBuffer.allocate(8 * 80_000);
      Map<Location, byte[]> written = new HashMap<>();
      for (int i = 0; i < 8; i++) {
        byte[] bytes = new byte[1 + random.nextInt(random.nextInt(10) == 0 ? 70_000 : 200)];
        random.nextBytes(bytes);
        if (bytes.length > PackRecord.HEADER && random.nextInt(3) == 0) {
          // A user may store a pack: its headers are sound, and claim the records that follow.
          ByteBuffer.wrap(bytes)
              .put(PackRecord.header(new ChunkId(1, 2, 3, 4), random.nextInt(-5, 900)));
        }
        written.put(new Location(1, pack.position(), bytes.length), bytes);
        pack.put(PackRecord.header(ChunkId.of(bytes, bytes.length), bytes.length)).put(bytes);
      }
      byte[] whole = Arrays.copyOf(pack.array(), pack.position());
      byte[] damaged = Arrays.copyOf(whole, whole.length - random.nextInt(2) * random.nextInt(200));
      for (Location location : written.keySet()) {
        long at = location.offset() + random.nextInt(PackRecord.HEADER + 1);
        if (at < damaged.length && random.nextInt(3) == 0) {
          damaged[(int) at] ^= (byte) (1 << random.nextInt(8));
        }
      }
      written
          .keySet()
          .removeIf(
              at ->
                  at.end() > damaged.length
                      || !Arrays.equals(
                          whole,
                          (int) at.offset(),
                          (int) at.end(),
                          damaged,
                          (int) at.offset(),
                          (int) at.end()));

      Map<Location, byte[]> found = new HashMap<>();
      try (DiskFile file = disk.open(Files.write(folder.resolve("pack"), damaged))) {
        PackRecord.scan(file, 1, 0, damaged.length, (id, at, bytes) -> found.put(at, bytes));
      }
      found.values().removeIf(Objects::isNull);
      assertThat(found).containsExactlyInAnyOrderEntriesOf(written);
    }
  }
}
