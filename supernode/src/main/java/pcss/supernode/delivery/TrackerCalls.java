package pcss.supernode.delivery;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.streaming.tracker.Report;
import pcss.streaming.tracker.Show;
import pcss.streaming.tracker.Tracker;
import pcss.supernode.cluster.Fellows;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;

/**
 * Reaches the tracker, which is that of the first live node. One that does not answer is passed
 * over for the next, and in the end this node's own will do. Thread-safe.
 */
final class TrackerCalls {
  private static final Duration LIMIT = Duration.ofMillis(1500);
  private static final Duration REST = Duration.ofSeconds(5);

  /**
   * The body of {@link Call#TRACK}: a viewer's report, else its leaving, else a node that asks for
   * its feeds.
   */
  record Question(
      String stream, String who, @Nullable Show show, @Nullable Report report, boolean leaves) {}

  /** The sender of each layer, and the node whose tracker said so. */
  record Answer(List<String> senders, String tracker) {}

  private final Fellows fellows;
  private final Tracker tracker;
  private final Cache<String, Boolean> resting =
      Caffeine.newBuilder().expireAfterWrite(REST).executor(Runnable::run).build();

  TrackerCalls(Fellows fellows, Tracker tracker) {
    this.fellows = fellows;
    this.tracker = tracker;
    fellows.answer(
        Call.TRACK,
        (caller, body) -> Documents.write(answer(Documents.read(body, Question.class))));
  }

  Answer report(Show show, Report report) {
    return ask(new Question(show.id(), report.viewer(), show, report, false));
  }

  void leave(String stream, String viewer) {
    var unused = ask(new Question(stream, viewer, null, null, true));
  }

  List<String> feeds(String stream) {
    return ask(new Question(stream, fellows.self().id(), null, null, false)).senders;
  }

  private Answer ask(Question question) {
    for (Member node : fellows.live()) {
      if (node.id().equals(fellows.self().id())) {
        break;
      }
      try {
        if (resting.getIfPresent(node.id()) == null) {
          byte[] reply =
              Threads.await(fellows.send(node, Call.TRACK, Documents.write(question), LIMIT));
          return Documents.read(reply, Answer.class);
        }
      } catch (VfsException e) {
        resting.put(node.id(), true);
      }
    }
    return answer(question);
  }

  private Answer answer(Question question) {
    List<String> senders = List.of();
    if (question.show != null && question.report != null) {
      senders = tracker.report(question.show, question.report);
    } else if (question.leaves) {
      tracker.leave(question.stream, question.who);
    } else {
      senders = tracker.feeds(question.stream, question.who);
    }
    return new Answer(senders, fellows.self().id());
  }
}
