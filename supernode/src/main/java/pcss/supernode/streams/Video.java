package pcss.supernode.streams;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.streaming.segments.Layout;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * The record of a stream: the layers of one content of one file.
 *
 * @param owner the drive that has the file
 * @param entry the file
 * @param drive the derived drive that has the segments
 * @param source the etag of the content; null while the file is being published live
 * @param layout null until the encoder has told it
 * @param maker the node that last encoded it, and so stores all that it made
 * @param segments how many there are, once it is ready
 * @param seconds its exact length, once it is ready
 */
public record Video(
    long owner,
    long entry,
    long drive,
    @Nullable String source,
    State state,
    @Nullable String error,
    @Nullable Layout layout,
    String maker,
    int segments,
    double seconds) {
  private static final int FORMAT = 1;
  private static final int RADIX = 36;
  private static final Pattern ID = Pattern.compile("([0-9a-z]{1,12})-[0-9a-z]{1,12}");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** How far it has come. */
  public enum State {
    ENCODING,
    READY,
    FAILED;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Changes when the layers are made anew, so whatever is cached under it stays right. */
  public String id() {
    return Long.toString(entry, RADIX) + "-" + Long.toString(drive, RADIX);
  }

  static OptionalLong entryOf(String id) {
    Matcher parts = ID.matcher(id);
    return parts.matches()
        ? OptionalLong.of(Long.parseLong(parts.group(1), RADIX))
        : OptionalLong.empty();
  }

  public boolean live() {
    return source == null;
  }

  /** Whether these are the layers of what a file holds now. */
  boolean shows(Entry file) {
    return live() || file.etag().equals(source);
  }

  Video recordedAs(String etag) {
    return new Video(owner, entry, drive, etag, state, error, layout, maker, segments, seconds);
  }

  Video with(Layout known, String node) {
    return new Video(owner, entry, drive, source, state, error, known, node, segments, seconds);
  }

  Video encodingAgain() {
    return new Video(owner, entry, drive, source, State.ENCODING, null, layout, maker, 0, 0);
  }

  Video failed(String reason) {
    return new Video(owner, entry, drive, source, State.FAILED, reason, layout, maker, 0, 0);
  }

  Video ready(int count, double length) {
    return new Video(owner, entry, drive, source, State.READY, null, layout, maker, count, length);
  }

  /** Spelled out field by field, so that no rename in Java can change what is on disk. */
  String toJson() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("format", FORMAT)
            .put("owner", owner)
            .put("entry", entry)
            .put("drive", drive)
            .put("source", source)
            .put("state", state.word())
            .put("error", error)
            .put("maker", maker)
            .put("segments", segments)
            .put("seconds", seconds);
    if (layout != null) {
      ArrayNode layers =
          json.putObject("layout")
              .put("framesPerSecond", layout.framesPerSecond())
              .put("audio", layout.audio())
              .put("seconds", layout.seconds())
              .putArray("layers");
      layout
          .layers()
          .forEach(l -> layers.addArray().add(l.width()).add(l.height()).add(l.bitrate()));
    }
    return json.toString();
  }

  static Video fromJson(String text) throws VfsException {
    try {
      JsonNode json = JSON.readTree(text);
      if (json.required("format").asInt() > FORMAT) {
        throw new VfsException(
            Reason.UNAVAILABLE, "This stream was written by a newer pcss; upgrade this one.");
      }
      return new Video(
          json.required("owner").asLong(),
          json.required("entry").asLong(),
          json.required("drive").asLong(),
          json.required("source").textValue(),
          State.valueOf(json.required("state").asText().toUpperCase(Locale.ROOT)),
          json.required("error").textValue(),
          json.has("layout") ? layout(json.get("layout")) : null,
          json.required("maker").asText(),
          json.required("segments").asInt(),
          json.required("seconds").asDouble());
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw new VfsException(Reason.CORRUPT, "The record of a stream is damaged.", e);
    }
  }

  private static Layout layout(JsonNode json) {
    List<Layout.Layer> layers = new ArrayList<>();
    for (JsonNode l : json.required("layers")) {
      layers.add(
          new Layout.Layer(l.required(0).asInt(), l.required(1).asInt(), l.required(2).asInt()));
    }
    return new Layout(
        layers,
        json.required("framesPerSecond").asInt(),
        json.required("audio").asBoolean(),
        json.required("seconds").asDouble());
  }
}
