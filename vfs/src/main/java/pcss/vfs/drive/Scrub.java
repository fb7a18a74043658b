package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.Problem;
import pcss.vfs.VfsException;
import pcss.vfs.check.Damage;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Sql;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.Tables;

/**
 * Reads every chunk back once a week, a pack at a time. It replaces a damaged one from another
 * node, or else logs each file that has lost it. Its place is kept in a small file, so that
 * restarts do not keep it at the first packs.
 */
final class Scrub {
  private static final Logger LOG = LoggerFactory.getLogger(Scrub.class);
  private static final Duration PERIOD = Duration.ofDays(7);
  private static final Duration HEALING_PAUSE = Duration.ofSeconds(50);
  private static final int MOST_UNHEALED = 1000;
  private static final long BYTES_PER_SECOND = 16 << 20;

  private final Path placeFile;
  private final Namespace namespace;
  private final ChunkStore chunks;
  private final Peers peers;
  private final Clock clock;

  /** Damaged chunks for which no other copy has been had yet. */
  private final Set<ChunkId> unhealed = ConcurrentHashMap.newKeySet();

  private final Deque<Map.Entry<Long, Long>> todo = new ArrayDeque<>();

  /** When the current or last pass began. */
  private long began;

  /** The last pack that the current pass has read; -1 between passes. */
  private long reached = -1;

  private long nextHealing = System.nanoTime();
  private Duration pause = Duration.ZERO;

  Scrub(DataDirectory directory, Namespace namespace, ChunkStore chunks, Peers peers, Clock clock) {
    this.placeFile = directory.root().resolve("scrub");
    this.namespace = namespace;
    this.chunks = chunks;
    this.peers = peers;
    this.clock = clock;
    try {
      String[] place = Files.readString(placeFile).strip().split(" ", 2);
      reached = Long.parseLong(place[place.length - 1]);
      began = Long.parseLong(place[0]);
    } catch (IOException | NumberFormatException e) {
      reached = -1;
    }
  }

  /** Has a chunk replaced at the next step. Thread-safe. */
  void noteDamaged(ChunkId chunk) {
    if (unhealed.size() < MOST_UNHEALED) {
      unhealed.add(chunk);
    }
  }

  /** How long to rest before the next step. */
  Duration pause() {
    return pause;
  }

  /** Checks the next pack, if a pass is due or under way, and returns what it found. */
  @CanIgnoreReturnValue
  List<Problem> step() throws IOException {
    pause = PERIOD;
    if (System.nanoTime() - nextHealing >= 0) {
      unhealed.removeIf(chunk -> peers.heal(chunks, chunk));
      nextHealing = System.nanoTime() + HEALING_PAUSE.toNanos();
    }
    if (reached < 0) {
      if (Math.abs(clock.millis() - began) < PERIOD.toMillis()) {
        return List.of();
      }
      began = clock.millis();
      reached = 0;
    }
    if (todo.isEmpty()) {
      todo.addAll(chunks.packSizes().tailMap(reached, false).entrySet());
    }
    Map.Entry<Long, Long> pack = todo.poll();
    List<Problem> found = List.of();
    if (pack != null) {
      reached = pack.getKey();
      Set<ChunkId> damaged = chunks.verify(reached);
      damaged.removeIf(chunk -> peers.heal(chunks, chunk));
      damaged.forEach(this::noteDamaged);
      if (!damaged.isEmpty()) {
        found = report(damaged::contains, Damage.CHECKSUM);
      }
      pause = Duration.ofMillis(pack.getValue() * 1000 / BYTES_PER_SECOND);
    } else {
      reached = -1;
      // A node of a cluster holds only some contents, and replication sees to what it should have.
      if (namespace.shared().isEmpty()) {
        found = report(chunk -> !chunks.contains(chunk), Damage.MISSING);
      }
    }
    Files.writeString(placeFile, began + " " + reached + "\n");
    return found;
  }

  private List<Problem> report(Damage.Test isBad, String detail) throws VfsException {
    List<Problem> found;
    try (Sql snapshot = namespace.snapshot()) {
      found = Damage.find(new Tables(snapshot), isBad, detail);
    }
    for (Problem problem : found) {
      // A name may hold a line break, which would forge a line of the log.
      LOG.error("The scrub found damage in {}", problem.toString().replaceAll("\\p{Cntrl}", "?"));
    }
    return found;
  }
}
