package pcss.streaming.routes;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A JSON value that knows where in its document it stands. Each refusal is an {@link
 * IllegalArgumentException} that names the field.
 */
public record Field(String name, boolean isRoot, JsonNode value) {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** The whole of a document, which errors call by {@code name}. */
  public static Field parse(byte[] json, String name) {
    try {
      return new Field(name, true, JSON.readTree(json));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " at line " + at.getLineNr();
      String cause = e.getOriginalMessage().split(" \\(|:|\\R", 2)[0];
      throw new IllegalArgumentException(
          name + " is not valid JSON" + line + ": " + cause + ".", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(name + " is not valid JSON in any encoding.", e);
    }
  }

  public Field get(String key) {
    JsonNode child = as("an object", JsonNode::isObject).path(key);
    return new Field(isRoot ? key : name + "." + key, false, child);
  }

  public boolean isMissing() {
    return value.isMissingNode();
  }

  public <T> List<T> list(Function<Field, T> element) {
    return IntStream.range(0, as("a list", JsonNode::isArray).size())
        .mapToObj(i -> element.apply(new Field(name + "[" + i + "]", false, value.get(i))))
        .toList();
  }

  public String text() {
    return as("a name in quotes", n -> n.isTextual() && !n.asText().isEmpty()).asText();
  }

  double number() {
    return as("a number", JsonNode::isNumber).doubleValue();
  }

  @CanIgnoreReturnValue
  public JsonNode as(String kind, Predicate<JsonNode> test) {
    if (!test.test(value)) {
      throw new IllegalArgumentException(
          name + (isMissing() ? " is missing; it must be " : " must be ") + kind + ".");
    }
    return value;
  }
}
