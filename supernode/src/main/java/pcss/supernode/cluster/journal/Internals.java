package pcss.supernode.cluster.journal;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.ratis.proto.RaftProtos.RaftPeerRole;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LogAppender;

/**
 * The two things that pcss needs of Ratis 3.3.0 and that have no public way in. The cluster's tests
 * fail if a later release moves them.
 */
final class Internals {
  private Internals() {}

  /**
   * A leader marks a new voter as caught up, but never a new listener. Such a node stays in its
   * starting state, so it cannot vote even after it is given a seat; and if a later newcomer fails
   * to catch up, the leader stops sending it the log.
   */
  static void markCaughtUp(RaftServer.Division division) {
    Optional<?> leading = (Optional<?>) call(call(division, "getRole"), "getLeaderState");
    if (leading.isPresent()) {
      for (Object appender : ((Stream<?>) call(leading.get(), "getLogAppenders")).toList()) {
        FollowerInfo follower = ((LogAppender) appender).getFollower();
        if (division
                .getRaftConf()
                .getPeer(follower.getId(), RaftPeerRole.FOLLOWER, RaftPeerRole.LISTENER)
            != null) {
          call(follower, "catchUp");
        }
      }
    }
  }

  /** Has committed entries applied now, and not at the next look ten times a second. */
  static void wakeApplier(RaftServer.Division division) {
    call(call(division, "getState"), "notifyStateMachineUpdater");
  }

  @CanIgnoreReturnValue
  private static Object call(Object target, String name) {
    try {
      Method method = target.getClass().getDeclaredMethod(name);
      method.setAccessible(true);
      return requireNonNullElse(method.invoke(target), target);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Ratis has no " + name, e);
    }
  }
}
