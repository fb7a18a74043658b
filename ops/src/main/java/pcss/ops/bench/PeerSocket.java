package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A browser's socket to its coordinator, with no browser behind it. One thread sends on it. */
final class PeerSocket implements WebSocket.Listener, AutoCloseable {
  private static final int PATIENCE_SECONDS = 60;

  private final Consumer<JsonNode> found;
  private final CompletableFuture<String> welcome = new CompletableFuture<>();
  private final StringBuilder message = new StringBuilder();
  private final CompletableFuture<WebSocket> opened;
  private CompletableFuture<WebSocket> sent;
  private volatile @Nullable Throwable loss;

  /** Starts to connect. {@code found} is given the answers to lookups, and must not wait. */
  PeerSocket(HttpClient http, URI coordinator, Consumer<JsonNode> found) {
    this.found = found;
    this.opened = http.newWebSocketBuilder().buildAsync(coordinator, this);
    this.sent = opened;
  }

  /** Waits for the coordinator to name this peer. */
  String awaitId() throws IOException, InterruptedException {
    try {
      return opened.thenCompose(socket -> welcome).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("A coordinator did not welcome a peer: " + e, e);
    }
  }

  /** Why the socket ended, or null while it is open. */
  @Nullable Throwable loss() {
    return loss;
  }

  /** Queues a message, and never waits. */
  void send(String json) {
    sent = sent.thenCompose(socket -> socket.sendText(json, true));
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
    message.append(part);
    if (last) {
      try {
        JsonNode json = Product.JSON.readTree(message.toString());
        switch (json.path("t").asText()) {
          case "welcome" -> welcome.complete(json.path("id").asText());
          case "found" -> found.accept(json);
          default -> {}
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      message.setLength(0);
    }
    socket.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
    onError(socket, new IOException("closed with " + code + ", " + reason));
    return null;
  }

  @Override
  public void onError(WebSocket socket, Throwable error) {
    loss = error;
    welcome.completeExceptionally(error);
  }

  @Override
  public void close() {
    if (opened.isDone() && !opened.isCompletedExceptionally()) {
      opened.join().abort();
    }
  }
}
