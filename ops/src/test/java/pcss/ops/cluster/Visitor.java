package pcss.ops.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A browser's socket to one node's coordinator. Single quotes stand for double ones. */
final class Visitor implements WebSocket.Listener {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  final WebSocket socket;
  final String id;

  Visitor(Machine node, String link) throws Exception {
    URI at = URI.create("ws://" + node.host + ":" + node.httpPort + "/s/" + link + "/peers");
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(at, this).join();
    id = next().get("id").asText();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      heard.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  void send(String json) {
    socket.sendText(json.replace('\'', '"'), true).join();
  }

  JsonNode next() throws Exception {
    return new ObjectMapper().readTree(heard.poll(60, TimeUnit.SECONDS));
  }

  /** A peer's id, or null. */
  String find(String hash) throws Exception {
    send("{'t':'find','n':1,'size':1,'hash':'" + hash + "'}");
    return next().get("peer").textValue();
  }
}
