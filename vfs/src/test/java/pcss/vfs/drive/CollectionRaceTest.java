package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.Precondition;

class CollectionRaceTest {
  @RegisterExtension final Fixture f = new Fixture();
  private WatchedDisk disk;

  @BeforeEach
  void useSmallPacks() throws IOException {
    disk = new WatchedDisk(f.data, 64 << 20);
    f.disks = root -> disk;
    f.reopen();
  }

  private void destroy(String name) throws IOException {
    f.drive.delete(path(name), Precondition.NONE);
    f.drive.history().emptyTrash();
  }

  @Test
  void anUploadOfDeadChunksAtAnyStepOfTheirCollectionKeepsThem() throws IOException {
    boolean interrupted = true;
    int at = 0;
    for (; interrupted; at++) {
      byte[] bytes = random(at, 400_000);
      f.put("/neighbour" + at, random(-1 - at, 1000));
      f.put("/dead", bytes);
      destroy("/dead");
      AtomicInteger countdown = new AtomicInteger(at);
      Thread collector = Thread.currentThread();
      disk.watcher =
          (step, file) -> {
            // The other steps happen under locks that a real upload would wait for.
            boolean open = step.equals("read") && Thread.currentThread().equals(collector);
            if (open && countdown.getAndDecrement() == 0) {
              f.put("/revived", bytes);
            }
          };
      f.storage.housekeeper().round();
      disk.watcher = (step, file) -> {};
      interrupted = countdown.get() < 0;
      if (interrupted) {
        assertThat(f.bytes("/revived")).isEqualTo(bytes);
        destroy("/revived");
      }
      destroy("/neighbour" + at);
      f.collect();
    }
    assertThat(at).isGreaterThan(4);
  }

  @Test
  void anUploadThatIsUnderWayKeepsItsChunks() throws IOException {
    byte[] bytes = random(1, 3_000_000);
    try (FileHandle handle = f.open("/f")) {
      handle.write(0, ByteBuffer.wrap(bytes));
      f.collect();
    }
    assertThat(f.bytes("/f")).isEqualTo(bytes);
  }

  @Test
  void aDownloadOutlivesTheFileAndTheCompactionOfItsPacks() throws IOException {
    byte[] bytes = random(1, 5_000_000);
    f.put("/garbage", random(2, 1_000_000));
    f.put("/f", bytes);
    try (InputStream in = f.drive.read(path("/f")).stream()) {
      assertThat(in.readNBytes(10)).isEqualTo(Arrays.copyOf(bytes, 10));
      destroy("/f");
      destroy("/garbage");
      f.collect();
      assertThat(in.readAllBytes()).isEqualTo(Arrays.copyOfRange(bytes, 10, bytes.length));
    }
    f.collect();
    assertThat(f.packBytes()).isZero();
  }

  @Test
  void threadsThatShareContentNeverSeeItCollected() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      List<Future<?>> users = new ArrayList<>();
      for (int user = 0; user < 3; user++) {
        Drive drive = f.storage.createDrive("user" + user, OptionalLong.empty());
        Random random = new Random(user);
        users.add(pool.submit(() -> churn(drive, random)));
      }
      while (!users.stream().allMatch(Future::isDone)) {
        f.collect();
      }
      for (Future<?> user : users) {
        assertThat(user.get()).isEqualTo(true);
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private static boolean churn(Drive drive, Random random) throws IOException {
    for (int i = 0; i < 250; i++) {
      byte[] bytes = random(random.nextInt(6), 500_000);
      Fixture.put(drive, "/f", bytes);
      Download download = drive.read(path("/f"));
      drive.deleteFile(path("/f"));
      drive.history().emptyTrash();
      if (!Arrays.equals(Fixture.bytes(download), bytes)) {
        return false;
      }
    }
    return true;
  }
}
