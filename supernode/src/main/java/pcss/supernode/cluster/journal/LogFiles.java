package pcss.supernode.cluster.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.server.RaftServerConfigKeys.Log.CorruptionPolicy;
import org.apache.ratis.server.raftlog.segmented.LogSegment;
import org.apache.ratis.server.raftlog.segmented.LogSegmentPath;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.drive.Replica;
import pcss.vfs.replica.Position;

/** Ratis's log on disk, while no server has it open. */
public record LogFiles(Path folder) {
  private static final Logger LOG = LoggerFactory.getLogger(LogFiles.class);

  static byte @Nullable [] bodyOf(LogEntryProto entry) {
    return entry.hasStateMachineLogEntry()
        ? entry.getStateMachineLogEntry().getLogData().toByteArray()
        : null;
  }

  private List<LogSegmentPath> segments() throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .flatMap(file -> Stream.ofNullable(LogSegmentPath.matchLogSegment(file)))
          .sorted(Comparator.comparing(LogSegmentPath::getStartEnd))
          .toList();
    }
  }

  private static List<LogEntryProto> read(LogSegmentPath segment) throws IOException {
    List<LogEntryProto> entries = new ArrayList<>();
    LogSegment.readSegmentFile(
        segment.getPath().toFile(),
        segment.getStartEnd(),
        Tuning.BATCH,
        CorruptionPolicy.WARN_AND_RETURN,
        null,
        entries::add);
    return entries;
  }

  /**
   * Applies all that the log has beyond the namespace, committed or not: the leader may have
   * acknowledged an entry without this node having heard so.
   */
  public void applyRest(Replica replica) throws IOException {
    for (LogSegmentPath segment : segments()) {
      for (LogEntryProto entry : read(segment)) {
        if (entry.getIndex() > replica.position().index() + 1) {
          LOG.warn(
              "The log is damaged after entry {}; the rest is lost.", replica.position().index());
          return;
        }
        replica.apply(new Position(entry.getTerm(), entry.getIndex()), bodyOf(entry));
      }
    }
  }

  /**
   * Ratis cannot append after a gap, which a crash in the middle of a snapshot's install leaves.
   */
  void dropIfBefore(Position snapshot) throws IOException {
    List<LogSegmentPath> segments = segments();
    for (int i = segments.size() - 1; i >= 0; i--) {
      if (read(segments.get(i)).stream().anyMatch(entry -> entry.getIndex() >= snapshot.index())) {
        return;
      }
    }
    for (LogSegmentPath segment : segments) {
      Files.delete(segment.getPath());
    }
  }
}
