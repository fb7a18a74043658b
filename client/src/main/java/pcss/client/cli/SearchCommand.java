package pcss.client.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssClient;
import pcss.client.Search;
import pcss.client.SearchResults;
import pcss.client.wire.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "search",
    description = "Find files by their names and the words in them.",
    sortOptions = false,
    footer = {"", "Quote a query with a phrase or an exclusion: '\"annual report\" -draft'"})
final class SearchCommand extends DriveCommand {
  @Parameters(paramLabel = "WORDS", arity = "1..*", description = "All must occur.")
  private List<String> words = new ArrayList<>();

  @Option(names = "--type", paramLabel = "KIND", description = "Such as pdf, or image,video.")
  private @Nullable String types;

  @Option(names = "--folder", paramLabel = "PATH", description = "Only below this folder.")
  private @Nullable String folder;

  @Option(
      names = "--min-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = "Such as 10MB.")
  private @Nullable Long minSize;

  @Option(
      names = "--max-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = "Such as 2GiB.")
  private @Nullable Long maxSize;

  @Option(
      names = "--after",
      paramLabel = "DATE",
      converter = Times.class,
      description = "Modified since, such as 2024-05-31.")
  private @Nullable Instant after;

  @Option(
      names = "--before",
      paramLabel = "DATE",
      converter = Times.class,
      description = "Modified before.")
  private @Nullable Instant before;

  @Option(names = "--limit", paramLabel = "N", description = "The most hits to show (default: 20).")
  private int limit = 20;

  @Override
  void run(PcssClient drive) throws IOException {
    if (limit < 1) {
      throw new IOException("--limit must be at least 1.");
    }
    SearchResults results = drive.search(search());
    StringJoiner text = new StringJoiner("\n");
    for (SearchResults.Hit hit : results.hits()) {
      text.add(Terminal.plain(hit.entry().path()));
      if (!hit.snippet().isBlank()) {
        text.add("    " + Terminal.plain(hit.snippet().strip().replaceAll("\\s+", " ")));
      }
    }
    if (results.total() > results.hits().size()) {
      text.add(results.hits().size() + " of " + results.total() + " hits; --limit shows more.");
    }
    output.print(
        results.hits().isEmpty() ? "Nothing found." : text.toString(),
        json -> {
          ArrayNode items = json.put("total", results.total()).putArray("items");
          results
              .hits()
              .forEach(hit -> items.add(Json.of(hit.entry()).put("snippet", hit.snippet())));
        });
  }

  private Search search() {
    Search search = Search.of(String.join(" ", words)).limit(limit);
    search = types == null ? search : search.types(types);
    search = folder == null ? search : search.below(folder);
    search = minSize == null ? search : search.minSize(minSize);
    search = maxSize == null ? search : search.maxSize(maxSize);
    search = after == null ? search : search.modifiedAfter(after);
    return before == null ? search : search.modifiedBefore(before);
  }
}
