package pcss.streaming.routes;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads a case from JSON. Fields that it does not know are ignored. */
public final class CaseFile {
  private static final int MAX_MEBIBYTES = 16;
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private CaseFile() {}

  /** Throws with one sentence that names the file and the field at fault. */
  public static RoutingCase read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
    } catch (IOException e) {
      throw new IOException("Cannot read " + file + "; name a case file that exists.", e);
    }
    if (bytes.length > MAX_MEBIBYTES << 20) {
      throw new IOException(file + " is larger than " + MAX_MEBIBYTES + " MiB.");
    }
    try {
      return parse(new Field("", JSON.readTree(bytes)));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " at line " + at.getLineNr();
      String cause = e.getOriginalMessage().split(" \\(|:|\\R", 2)[0];
      throw new IOException(file + " is not valid JSON" + line + ": " + cause + ".", e);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  private static RoutingCase parse(Field root) {
    return new RoutingCase(
        root.get("layerCosts").list(Field::number),
        root.get("injector").text(),
        root.get("links").list(CaseFile::link),
        root.get("hosts").list(CaseFile::host));
  }

  private static RoutingCase.Link link(Field link) {
    return new RoutingCase.Link(
        link.get("from").text(), link.get("to").text(), link.get("capacity").number());
  }

  private static RoutingCase.Host host(Field host) {
    return new RoutingCase.Host(
        host.get("node").text(),
        host.get("maxLayers")
            .as("a whole number", n -> n.canConvertToExactIntegral() && n.canConvertToInt())
            .intValue(),
        host.get("relay").as("true or false", JsonNode::isBoolean).booleanValue());
  }

  /** A value that knows where in the file it stands. */
  private record Field(String name, JsonNode value) {
    Field get(String key) {
      JsonNode child = as("an object", JsonNode::isObject).path(key);
      return new Field(name.isEmpty() ? key : name + "." + key, child);
    }

    <T> List<T> list(Function<Field, T> element) {
      return IntStream.range(0, as("a list", JsonNode::isArray).size())
          .mapToObj(i -> element.apply(new Field(name + "[" + i + "]", value.get(i))))
          .toList();
    }

    String text() {
      return as("a name in quotes", n -> n.isTextual() && !n.asText().isEmpty()).asText();
    }

    double number() {
      return as("a number", JsonNode::isNumber).doubleValue();
    }

    JsonNode as(String kind, Predicate<JsonNode> test) {
      if (!test.test(value)) {
        throw new IllegalArgumentException(
            (name.isEmpty() ? "the case" : name)
                + (value.isMissingNode() ? " is missing; it must be " : " must be ")
                + kind
                + ".");
      }
      return value;
    }
  }
}
