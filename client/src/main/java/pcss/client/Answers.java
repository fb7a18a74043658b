package pcss.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The API's records, from the JSON of the routes. */
final class Answers {
  private Answers() {}

  /** Makes a record from one item of a list. */
  interface Reader<T> {
    T read(JsonNode json) throws PcssException;
  }

  static Entry entry(JsonNode json) throws PcssException {
    return new Entry(
        text(json, "path"),
        text(json, "name"),
        type(json),
        json.path("size").asLong(),
        time(json, "modified"),
        text(json, "etag"),
        json.path("link").textValue(),
        json.path("owner").textValue(),
        json.path("writable").asBoolean(true));
  }

  static Version version(JsonNode json) throws PcssException {
    return new Version(
        text(json, "id"),
        json.path("size").asLong(),
        time(json, "modified"),
        time(json, "replaced"));
  }

  static TrashItem trashItem(JsonNode json) throws PcssException {
    return new TrashItem(
        text(json, "id"),
        text(json, "path"),
        type(json),
        json.path("size").asLong(),
        time(json, "deleted"));
  }

  static Share share(JsonNode json) throws PcssException {
    return new Share(
        text(json, "id"),
        json.path("url").textValue(),
        json.path("path").textValue(),
        json.path("user").textValue(),
        json.path("writable").asBoolean(),
        json.path("hasPassword").asBoolean(),
        json.hasNonNull("expires") ? time(json, "expires") : null);
  }

  static String text(JsonNode json, String field) throws PcssException {
    String text = json.path(field).textValue();
    if (text == null) {
      throw lacks(field, null);
    }
    return text;
  }

  private static Entry.Type type(JsonNode json) throws PcssException {
    return text(json, "type").equals("folder") ? Entry.Type.FOLDER : Entry.Type.FILE;
  }

  private static Instant time(JsonNode json, String field) throws PcssException {
    try {
      return Instant.parse(text(json, field));
    } catch (DateTimeException e) {
      throw lacks(field, e);
    }
  }

  static PcssException lacks(String field, @Nullable Throwable cause) {
    return new PcssException(
        PcssException.Reason.FAILED, "The server's answer has no valid " + field + ".", cause);
  }
}
