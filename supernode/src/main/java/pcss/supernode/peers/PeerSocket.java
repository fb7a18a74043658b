package pcss.supernode.peers;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.api.StatusCode;
import org.jspecify.annotations.Nullable;
import pcss.caching.maygh.Asker;
import pcss.caching.maygh.Content;
import pcss.caching.maygh.Coordinator;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Holdings;

/**
 * One browser's WebSocket. Its messages come one at a time, and none of them waits for anything.
 */
public final class PeerSocket implements Session.Listener.AutoDemanding {
  static final int MAX_MESSAGE_BYTES = 16 << 10;
  static final int MESSAGES_PER_SECOND = 100;
  static final int BURST = 400;

  private static final int LINK_ENDED = 4403;
  private static final int MAX_QUEUED = 512;
  private static final int MAX_LIST = 200;
  private static final int MAX_UNANSWERED_PINGS = 5;
  private static final long MAX_CLAIM = 1L << 30;
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");
  private static final ObjectMapper JSON = new ObjectMapper();

  final String id;
  final String swarm;
  final String address;

  private final Swarms swarms;
  private final AtomicInteger unansweredPings = new AtomicInteger();
  private volatile @Nullable Session session;

  /** When the messages so far would all have come at the permitted rate. */
  private long paidUntil = System.nanoTime();

  PeerSocket(Swarms swarms, String id, String swarm, String address) {
    this.swarms = swarms;
    this.id = id;
    this.swarm = swarm;
    this.address = address;
  }

  @Override
  public void onWebSocketOpen(Session opened) {
    opened.setMaxTextMessageSize(MAX_MESSAGE_BYTES);
    opened.setMaxBinaryMessageSize(1);
    opened.setMaxOutgoingFrames(MAX_QUEUED);
    session = opened;
    if (!swarms.join(this)) {
      endForNow("This node has as many peers as it takes.");
      return;
    }
    ObjectNode welcome =
        message("welcome")
            .put("id", id)
            .put("uploadRatio", swarms.settings.allowance().ratio())
            .put("uploadMaxBytes", swarms.settings.allowance().maxBytes())
            .put("periodSeconds", PeerSettings.PERIOD.toSeconds());
    ArrayNode servers = welcome.putArray("iceServers");
    for (PeerSettings.IceServer server : swarms.settings.iceServers()) {
      ObjectNode json = servers.addObject().put("urls", server.urls());
      if (server.username() != null) {
        json.put("username", server.username()).put("credential", server.credential());
      }
    }
    send(welcome.toString());
  }

  @Override
  public void onWebSocketText(String text) {
    try {
      if (isTooSoon()) {
        end(StatusCode.POLICY_VIOLATION, "At most " + MESSAGES_PER_SECOND + " messages a second.");
      } else if (!swarms.isOpen(swarm)) {
        endWithLink();
      } else {
        answer(JSON.readTree(text));
      }
    } catch (JsonProcessingException e) {
      end(StatusCode.POLICY_VIOLATION, "A message is not valid JSON.");
    } catch (IllegalArgumentException e) {
      end(StatusCode.POLICY_VIOLATION, requireNonNull(e.getMessage()));
    } catch (VfsException e) {
      endForNow("The server cannot read its shares.");
    }
  }

  @Override
  public void onWebSocketBinary(ByteBuffer payload, Callback callback) {
    callback.succeed();
    end(StatusCode.POLICY_VIOLATION, "Messages are text.");
  }

  @Override
  public void onWebSocketPong(ByteBuffer payload) {
    unansweredPings.set(0);
  }

  private boolean isTooSoon() {
    long step = TimeUnit.SECONDS.toNanos(1) / MESSAGES_PER_SECOND;
    long now = System.nanoTime();
    paidUntil = (paidUntil - now > 0 ? paidUntil : now) + step;
    return paidUntil - now > BURST * step;
  }

  private void answer(JsonNode message) {
    Coordinator coordinator = swarms.directory.coordinator();
    switch (message.path("t").asText()) {
      case "have" -> coordinator.have(id, list(message, "hashes", PeerSocket::hash));
      case "drop" -> coordinator.drop(id, list(message, "hashes", PeerSocket::hash));
      case "ledger" ->
          coordinator.ledger(id, count(message, "downloaded"), count(message, "uploaded"));
      case "got" -> swarms.traffic.add(swarm, 0, Math.min(MAX_CLAIM, count(message, "bytes")));
      case "find" -> find(message);
      case "signal" -> signal(message.path("to").asText(), message.path("data"));
      default -> throw new IllegalArgumentException("\"t\" names no kind of message.");
    }
  }

  private void find(JsonNode message) {
    long number = count(message, "n");
    Asker asker = new Asker(id, address, Set.copyOf(list(message, "avoid", JsonNode::asText)));
    Content content = new Content(swarm, hash(message.path("hash")));
    var unused =
        swarms
            .directory
            .find(
                new Directory.Search(
                    content, Math.min(Holdings.MAX_CHUNK_BYTES, count(message, "size")), asker))
            .thenAccept(
                peer ->
                    send(
                        message("found")
                            .put("n", number)
                            .put("peer", peer.orElse(null))
                            .toString()));
  }

  private void signal(String to, JsonNode data) {
    String message = message("signal").put("from", id).set("data", data).toString();
    var unused =
        swarms
            .signal(new Swarms.Signal(swarm, to, message))
            .thenAccept(
                there -> {
                  if (!there) {
                    send(message("gone").put("peer", to).toString());
                  }
                });
  }

  private static ObjectNode message(String kind) {
    return JSON.createObjectNode().put("t", kind);
  }

  private static long count(JsonNode message, String field) {
    JsonNode value = message.path(field);
    if (!value.isIntegralNumber() || !value.canConvertToLong() || value.asLong() < 0) {
      throw new IllegalArgumentException("\"" + field + "\" must be a whole number, 0 or more.");
    }
    return value.asLong();
  }

  private static String hash(JsonNode value) {
    if (!HASH.matcher(value.asText()).matches()) {
      throw new IllegalArgumentException("A hash is 64 lower-case hexadecimal digits.");
    }
    return value.asText();
  }

  private static List<String> list(
      JsonNode message, String field, Function<JsonNode, String> item) {
    JsonNode values = message.path(field);
    if (values.isValueNode() || values.size() > MAX_LIST) {
      throw new IllegalArgumentException(
          "\"" + field + "\" must be a list of up to " + MAX_LIST + ".");
    }
    return values.valueStream().map(item).toList();
  }

  /** A browser that reads too slowly misses messages, and its peers then use the origin. */
  void send(String text) {
    requireNonNull(session).sendText(text, Callback.NOOP);
  }

  void ping() {
    if (unansweredPings.getAndIncrement() >= MAX_UNANSWERED_PINGS) {
      swarms.leave(this);
      requireNonNull(session).disconnect();
    } else {
      requireNonNull(session).sendPing(ByteBuffer.allocate(0), Callback.NOOP);
    }
  }

  void endWithLink() {
    end(LINK_ENDED, "The link has ended, or its peer delivery is off.");
  }

  void endForNow(String reason) {
    end(StatusCode.TRY_AGAIN_LATER, reason);
  }

  private void end(int code, String reason) {
    swarms.leave(this);
    Session open = requireNonNull(session);
    open.close(code, reason, Callback.NOOP);
  }

  @Override
  public void onWebSocketError(Throwable cause) {
    swarms.leave(this);
  }

  @Override
  public void onWebSocketClose(int status, String reason, Callback callback) {
    swarms.leave(this);
    callback.succeed();
  }
}
