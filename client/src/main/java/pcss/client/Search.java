package pcss.client;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** What to search for. Each method returns a narrower copy. */
public final class Search {
  private final Map<String, String> parameters;
  private final int limit;

  private Search(Map<String, String> parameters, int limit) {
    this.parameters = parameters;
    this.limit = limit;
  }

  /** The 20 best hits for a query, which may hold "phrases", prefixes* and -exclusions. */
  public static Search of(String words) {
    return new Search(Map.of("q", words), 20);
  }

  public Search limit(int hits) {
    if (hits < 1) {
      throw new IllegalArgumentException("The limit must be at least 1.");
    }
    return new Search(parameters, hits);
  }

  /** Kinds such as {@code image}, or extensions such as {@code pdf}. */
  public Search types(String... types) {
    return with("type", String.join(",", types));
  }

  public Search below(String folder) {
    return with("folder", folder);
  }

  public Search minSize(long bytes) {
    return with("minSize", bytes);
  }

  public Search maxSize(long bytes) {
    return with("maxSize", bytes);
  }

  public Search modifiedAfter(Instant time) {
    return with("after", time);
  }

  public Search modifiedBefore(Instant time) {
    return with("before", time);
  }

  private Search with(String name, Object value) {
    Map<String, String> more = new HashMap<>(parameters);
    more.put(name, value.toString());
    return new Search(more, limit);
  }

  int wanted() {
    return limit;
  }

  Request request() {
    Request request = Request.api("GET", "/search").query("limit", "" + limit);
    parameters.forEach(request::query);
    return request;
  }
}
