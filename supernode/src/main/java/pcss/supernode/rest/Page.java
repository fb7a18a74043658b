package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.core.UriInfo;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The part of a list that {@code ?limit=} and {@code ?cursor=} ask for. A cursor holds the key of
 * the last item sent, so a walk through the pages stays right while the list changes.
 *
 * @param after that key; empty for the first page
 */
record Page(int limit, String after) {
  private static final int MAX_LIMIT = 1000;

  static Page of(UriInfo uri) {
    return of(
        uri.getQueryParameters().getFirst("cursor"), uri.getQueryParameters().getFirst("limit"));
  }

  static Page of(Exchange exchange) {
    return of(exchange.parameter("cursor"), exchange.parameter("limit"));
  }

  private static Page of(@Nullable String cursor, @Nullable String limit) {
    try {
      String after = cursor == null ? "" : new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
      return new Page(limit(limit, MAX_LIMIT, MAX_LIMIT), after);
    } catch (IllegalArgumentException e) {
      throw badCursor();
    }
  }

  /** A limit above the maximum gets the maximum; the cursor tells the caller there is more. */
  static int limit(@Nullable String text, int standard, int max) {
    long limit = text == null ? standard : Values.count("limit", text);
    if (limit == 0) {
      throw Problem.badRequest("limit must be at least 1.");
    }
    return (int) Math.min(limit, max);
  }

  /** How many items to fetch: one more than fit, to learn whether a page follows. */
  int fetch() {
    return limit + 1;
  }

  /** The cursor of a list that runs from the highest id down. */
  long beforeId() {
    try {
      return after.isEmpty() ? Long.MAX_VALUE : Long.parseLong(after);
    } catch (NumberFormatException e) {
      throw badCursor();
    }
  }

  <T> ObjectNode render(List<T> fetched, Function<T, Object> key, Function<T, ObjectNode> json) {
    ObjectNode page = Json.object();
    ArrayNode items = page.putArray("items");
    fetched.stream().limit(limit).map(json).forEach(items::add);
    if (fetched.size() <= limit) {
      return page.putNull("next");
    }
    byte[] last = key.apply(fetched.get(limit - 1)).toString().getBytes(UTF_8);
    return page.put("next", Base64.getUrlEncoder().withoutPadding().encodeToString(last));
  }

  /** Pages a list that is in memory whole, in the order of its keys. */
  <T> ObjectNode renderFrom(List<T> all, Function<T, String> key, Function<T, ObjectNode> json) {
    List<T> rest =
        all.stream()
            .filter(item -> key.apply(item).compareTo(after) > 0)
            .sorted(Comparator.comparing(key))
            .toList();
    return render(rest, key::apply, json);
  }

  private static Problem badCursor() {
    return Problem.badRequest("The cursor is not one that this list gave out.");
  }
}
