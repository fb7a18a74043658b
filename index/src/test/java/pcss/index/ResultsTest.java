package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;

class ResultsTest {
  @RegisterExtension final Fixture node = new Fixture();

  private SearchHit only(String query) throws IOException {
    assertThat(node.find(query)).hasSize(1);
    return node.searchNow(query).hits().get(0);
  }

  private static List<String> marked(SearchHit hit) {
    return hit.highlights().stream()
        .map(span -> hit.snippet().substring(span.start(), span.end()))
        .toList();
  }

  private SearchResults page(String cursor) throws IOException {
    return node.index.search(List.of(node.drive), "common", SearchFilter.NONE, cursor, 7);
  }

  @Test
  void theSnippetShowsWhereMostOfTheQueryIs() throws IOException {
    String filler = "padding 😀 words\n".repeat(5000);
    node.put(
        "/book.txt",
        "Opening café. " + filler + "A <b>Café</b>\n\tby the Lighthouse, 在北京。" + filler);

    SearchHit hit = only("cafe lighthouse 北京");
    assertThat(hit.snippet())
        .contains("A <b>Café</b> by the Lighthouse")
        .startsWith("…")
        .endsWith("…")
        .hasSizeLessThan(240);
    assertThat(marked(hit)).containsExactly("Café", "Lighthouse", "北京");
    assertThat(marked(only("lighth*"))).containsExactly("Lighthouse");
    assertThat(marked(only("\"by the lighthouse\""))).containsExactly("by the Lighthouse");
    assertThat(only("book").snippet()).startsWith("Opening café.");
  }

  @Test
  void pagesNeitherRepeatNorSkipWhileBetterHitsArrive() throws IOException {
    for (int i = 0; i < 30; i++) {
      node.put("/" + i + ".txt", "common " + "other ".repeat(i % 3));
    }
    List<String> all = node.find("common");

    List<String> paged = new ArrayList<>();
    String cursor = null;
    do {
      SearchResults page = page(cursor);
      assertThat(page.total()).isEqualTo(30);
      paged.addAll(Fixture.paths(page));
      cursor = page.next();
      node.put("/common " + paged.size(), "common");
      node.settle();
    } while (cursor != null);
    assertThat(paged).isEqualTo(all);
  }

  @Test
  void aCursorOutlivesARestartAndABadOneIsRefused() throws IOException {
    for (int i = 0; i < 10; i++) {
      node.put("/" + i + ".txt", "common");
    }
    List<String> all = node.find("common");
    String cursor = page(null).next();
    node.restart();

    assertThat(Fixture.paths(page(cursor))).isEqualTo(all.subList(7, 10));
    assertThatThrownBy(() -> page("page-2"))
        .isInstanceOfSatisfying(
            VfsException.class, e -> assertThat(e.reason()).isEqualTo(Reason.INVALID));
  }

  @Test
  void eachDriveFindsOnlyItsOwnFilesEvenWithAnothersCursor() throws IOException {
    Drive other = node.storage.createDrive("second", OptionalLong.empty());
    for (int i = 0; i < 10; i++) {
      node.put("/docs/" + i + ".txt", "common secret");
    }
    Fixture.put(other, "/docs/own.txt", "common".getBytes(UTF_8), null);
    node.settle();

    for (String query :
        List.of("common", "in:/docs", "in:../docs", "-own2 -type:folder", "type:txt")) {
      SearchResults results = node.index.search(List.of(other), query, SearchFilter.NONE, null, 50);
      assertThat(Fixture.paths(results)).containsExactly("/docs/own.txt");
      assertThat(results.total()).isEqualTo(1);
    }
    SearchResults stolen =
        node.index.search(List.of(other), "secret", SearchFilter.NONE, page(null).next(), 50);
    assertThat(stolen).isEqualTo(new SearchResults(0, List.of(), null));
  }

  @Test
  void aStaleHitIsNotShownBeforeTheIndexCatchesUp() throws IOException {
    for (String path : List.of("/deleted", "/edited", "/oldname", "/oldfolder/kept")) {
      node.put(path, "word");
    }
    node.settle();
    node.delete("/deleted");
    node.put("/edited", "something else");
    node.move("/oldname", "/newname");
    node.move("/oldfolder", "/newfolder");

    assertThat(Fixture.paths(node.searchNow("word")))
        .contains("/newfolder/kept")
        .isSubsetOf("/newname", "/newfolder/kept");
    assertThat(node.searchNow("oldname").hits()).isEmpty();
    assertThat(node.searchNow("oldfolder").hits()).isEmpty();
  }
}
