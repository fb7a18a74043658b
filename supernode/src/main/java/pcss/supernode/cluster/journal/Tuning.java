package pcss.supernode.cluster.journal;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.server.RaftServerConfigKeys.Rpc;
import org.apache.ratis.server.RaftServerConfigKeys.Snapshot;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/** Where Ratis's defaults, which suit a data centre, are changed for small machines far apart. */
final class Tuning {
  /** More than the longest entry. */
  static final SizeInBytes BATCH = SizeInBytes.valueOf(1 << 20);

  private Tuning() {}

  static RaftProperties of(Path folder, InetSocketAddress bind, int snapshotEvery) {
    RaftProperties p = new RaftProperties();
    RaftServerConfigKeys.setStorageDir(p, List.of(folder.toFile()));
    GrpcConfigKeys.Server.setHost(p, bind.getAddress().getHostAddress());
    GrpcConfigKeys.Server.setPort(p, bind.getPort());
    GrpcConfigKeys.setUseEpoll(p, false);
    GrpcConfigKeys.Server.setLeaderOutstandingAppendsMax(p, 32);

    Rpc.setTimeoutMin(p, millis(1000));
    Rpc.setTimeoutMax(p, millis(1500));
    Rpc.setRequestTimeout(p, millis(5000));
    RaftServerConfigKeys.setStagingTimeout(p, millis(10_000));
    RaftServerConfigKeys.setSleepDeviationThreshold(p, millis(1000));
    // A leader that has lost its majority, or was frozen, may stand again soon.
    RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(p, millis(2000));
    // Only listeners that are up to date get a vote, so several can get one at once.
    RaftServerConfigKeys.LeaderElection.setMemberMajorityAdd(p, true);
    // Repeats are answered from the namespace's receipts.
    RaftServerConfigKeys.RetryCache.setExpiryTime(p, millis(1000));
    Log.Appender.setRetryPolicy(p, "1ms,10, 250ms,1000000000");
    Log.Appender.setWaitTimeMin(p, TimeDuration.ZERO);

    // Ratis would chain each append to the one before. After one that fails, as it does when a
    // snapshot overtakes it, the follower would take no entry again. Transport orders them instead.
    Log.setAppendEntriesComposeEnabled(p, false);
    Log.setLogMetadataEnabled(p, false);
    Log.Appender.setBufferByteLimit(p, BATCH);
    Log.setWriteBufferSize(p, SizeInBytes.valueOf(2 * BATCH.getSize()));
    // Only whole segments are trimmed, so one holds fewer entries than lie between snapshots.
    SizeInBytes segment = SizeInBytes.valueOf(Math.min(4L << 20, 100L * snapshotEvery));
    Log.setSegmentSizeMax(p, segment);
    Log.setPreallocatedSize(p, segment);
    Log.setSegmentCacheNumMax(p, 2);
    Log.setSegmentCacheSizeMax(p, SizeInBytes.valueOf(16 << 20));

    // The namespace is its own snapshot. A node that needs one fetches it from Snapshots.
    Log.Appender.setInstallSnapshotEnabled(p, false);
    Snapshot.setAutoTriggerEnabled(p, true);
    Snapshot.setAutoTriggerThreshold(p, snapshotEvery);
    Log.setPurgeUptoSnapshotIndex(p, true);
    Log.setPurgeGap(p, 1);
    Log.setPurgePreservationLogNum(p, snapshotEvery);
    return p;
  }

  private static TimeDuration millis(long count) {
    return TimeDuration.valueOf(count, TimeUnit.MILLISECONDS);
  }
}
