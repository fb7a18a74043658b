package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import pcss.ops.cluster.Machine.Reply;

/**
 * The soak's client of all that is derived from files. Round after round it replaces one clip, has
 * it encoded, and watches it. It also asks for its thumbnail, a desktop peer's ticket and a token.
 */
final class SoakViewer {
  private static final String PATH = "/watched/clip.mkv";
  private static final String TITLE = "0123456789abcdef";
  private static final Duration PAUSE = Duration.ofSeconds(10);
  private static final int LEAST_ROUNDS = 5;
  private static final String PEER =
      "{\"site\":\"s\",\"peer\":{\"id\":\"p\",\"host\":\"127.0.0.1\",\"port\":9}}";

  private final List<Machine> machines;
  private final Random random;
  private final String clip;
  private final CountDownLatch stopping = new CountDownLatch(1);
  private CompletableFuture<Void> worker;
  private int rounds;

  /** Ends a round: the soak is over, or an earlier upload that got no answer has landed. */
  private static final class Overtaken extends Exception {}

  SoakViewer(List<Machine> machines, long seed) throws IOException {
    this.machines = machines;
    this.random = new Random(seed);
    Machine first = machines.get(0);
    this.clip = Spectator.clip(first, TITLE);
    first.put(PATH, clip);
    first.call("POST", "/shares", "{\"path\":\"/watched\",\"peers\":true}").expect(201);
  }

  void start() {
    worker = CompletableFuture.runAsync(this::repeat, task -> new Thread(task).start());
  }

  private void repeat() {
    while (!Uninterruptibles.awaitUninterruptibly(stopping, PAUSE)) {
      try {
        watch();
        rounds++;
      } catch (Overtaken e) {
        // The next round starts afresh.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void watch() throws IOException, Overtaken {
    ask("PUT", "/files" + PATH, clip.replace(TITLE, HexFormat.of().toHexDigits(random.nextLong())));
    String stream =
        "/streams/" + field(ask("POST", "/streams", "{\"path\":\"" + PATH + "\"}"), "id");
    for (String state = "";
        !state.equals("ready");
        state = field(ask("GET", stream, ""), "state")) {
      assertThat(state).as("the state of " + stream).isNotEqualTo("failed");
    }
    String ticket = "/v/" + field(ask("POST", stream + "/viewers", ""), "ticket");
    for (int segment = 0; segment < 3; segment++) {
      ask("POST", ticket, "");
      String track = ticket + "/" + segment + "/0";
      assertThat(ask("GET", track, "").text()).isNotEmpty().isEqualTo(ask("GET", track, "").text());
    }
    ask("GET", "/thumbnails" + PATH, "");
    ask("POST", "/peer-tickets/watched", PEER);
    ask("DELETE", "/me/tokens/" + field(ask("POST", "/me/tokens", "{\"name\":\"t\"}"), "id"), "");
  }

  private static String field(Reply reply, String name) throws IOException {
    return reply.json().get(name).asText();
  }

  /** Asks nodes at random until one answers. */
  @CanIgnoreReturnValue
  private Reply ask(String method, String route, String body) throws Overtaken {
    while (!Uninterruptibles.awaitUninterruptibly(stopping, Duration.ofMillis(250))) {
      Reply reply = Clients.ask(machines.get(random.nextInt(machines.size())), method, route, body);
      if (reply.status() == 404) {
        break;
      } else if (reply.status() != 0 && reply.status() != 503) {
        return reply.expect(200, 201, 204);
      }
    }
    throw new Overtaken();
  }

  void assertUnsurprised() {
    if (worker.isDone()) {
      worker.join();
    }
  }

  void stop() {
    stopping.countDown();
    worker.exceptionally(reportedElsewhere -> null).join();
  }

  void assertWellUsed() {
    assertThat(rounds).as("videos watched").isGreaterThanOrEqualTo(LEAST_ROUNDS);
  }

  @Override
  public String toString() {
    return rounds + " videos watched";
  }
}
