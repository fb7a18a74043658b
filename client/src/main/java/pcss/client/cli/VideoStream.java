package pcss.client.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import pcss.client.PcssClient;
import pcss.client.wire.Json;
import pcss.client.wire.Urls;

/** The layered form of a video, as the server last described it. */
record VideoStream(ObjectNode json) {
  /** Starts the encoding of a file, unless it has been started. */
  static VideoStream ofFile(PcssClient drive, String path) throws IOException {
    return read(drive.call("POST", "/streams", Json.write(Json.object().put("path", path))));
  }

  /** Makes an empty file, which {@link #publish} fills. */
  static VideoStream live(PcssClient drive, String path) throws IOException {
    JsonNode body = Json.object().put("path", path).put("live", true);
    return read(drive.call("POST", "/streams", Json.write(body)));
  }

  private static VideoStream read(String answer) throws IOException {
    if (Json.read(answer) instanceof ObjectNode json && json.hasNonNull("id")) {
      return new VideoStream(json);
    }
    throw new IOException("The server's answer does not describe a stream.");
  }

  VideoStream refresh(PcssClient drive) throws IOException {
    return read(drive.call("GET", route(), null));
  }

  /** Returns when the recording has ended and is stored. */
  VideoStream publish(PcssClient drive, InputStream recording) throws IOException {
    return read(drive.send("PUT", route() + "/live", recording));
  }

  void drop(PcssClient drive) throws IOException {
    drive.call("DELETE", route(), null);
  }

  private String route() {
    return "/streams/" + Urls.encode(json.path("id").asText());
  }

  String path() {
    return json.path("path").asText();
  }

  String player() {
    return json.path("player").asText();
  }

  boolean isEncoding() {
    return json.path("state").asText().equals("encoding");
  }

  /** Why it failed, if it did. */
  Optional<String> error() {
    return json.path("state").asText().equals("failed")
        ? Optional.of(json.path("error").asText("The video could not be encoded."))
        : Optional.empty();
  }

  void drawProgress(StatusLine line) {
    long seconds = Math.round(json.path("seconds").asDouble());
    if (json.path("queued").asBoolean()) {
      line.draw("Waiting for other videos");
    } else if (seconds == 0) {
      line.draw("Encoding");
    } else {
      line.draw(json.path("progress").asDouble(), "of " + Times.span(seconds) + " encoded");
    }
  }

  /** A table, with each layer's own bitrate; empty while they are unknown. */
  String layers() {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("LAYER", "SIZE", "BITRATE")));
    for (JsonNode layer : json.path("layers")) {
      rows.add(
          List.of(
              Integer.toString(rows.size()),
              layer.path("width").asInt() + "x" + layer.path("height").asInt(),
              Math.round(layer.path("bitrate").asDouble() / 1000) + " kbit/s"));
    }
    return rows.size() == 1 ? "" : Output.table(rows) + "\n";
  }
}
