package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A player's side of the tracker's protocol, without the playing. */
record Spectator(Machine door, String ticket) {
  /** A tiny video of three segments, as ISO-8859-1 text. */
  static String clip(Machine machine, String title) throws IOException {
    Path clip = machine.home.resolve("clip.mkv");
    String command =
        "ffmpeg -v error -y -f lavfi -i testsrc=128x72:r=5:d=6 -c:v mpeg4 -metadata title=";
    machine.run(new ProcessBuilder((command + title + " " + clip).split(" "))).expect(0);
    return Files.readString(clip, ISO_8859_1);
  }

  /** Uploads a clip, and returns the route of its stream. */
  static String startStream(Machine machine, String path) throws IOException {
    machine.put(path, clip(machine, "clip"));
    Machine.Reply started =
        machine.call("POST", "/streams", "{\"path\":\"" + path + "\"}").expect(201);
    return "/streams/" + started.json().get("id").asText();
  }

  static void awaitReady(Machine machine, String stream) {
    Fleet.eventually().until(() -> machine.get(stream).text().contains("\"ready\""));
  }

  static Spectator join(Machine door, String stream) throws IOException {
    return new Spectator(
        door,
        "/v/"
            + door.call("POST", stream + "/viewers", "").expect(201).json().get("ticket").asText());
  }

  JsonNode report() throws IOException {
    return door.call("POST", ticket, "").expect(200).json();
  }

  /** The nodes that send the layers which are granted now. */
  List<String> sources() throws IOException {
    return report().get("sources").findValuesAsText("name");
  }

  String fetch(Machine from, int segment, int layer) {
    return from.get(ticket + "/" + segment + "/" + layer).expect(200).text();
  }
}
