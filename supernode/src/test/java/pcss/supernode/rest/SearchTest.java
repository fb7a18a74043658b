package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Reply;

class SearchTest extends NodeTestBase {
  private void awaitHits(String query, String... paths) {
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () ->
                assertThat(user.get("/search?" + query).each("path"))
                    .containsExactlyInAnyOrder(paths));
  }

  @Test
  void aWordInsideAFileIsFoundOnlyByItsOwner() {
    user.put("/files/notes.txt", "Être ou ne pas, <b>voilà</b> la question.");
    awaitHits("q=etre", "/notes.txt");

    JsonNode hit = user.get("/search?q=etre").json().at("/items/0");
    int start = hit.at("/highlights/0/start").asInt();
    int end = hit.at("/highlights/0/end").asInt();
    assertThat(hit.get("snippet").asText().substring(start, end)).isEqualTo("Être");
    assertThat(node.newUser().get("/search?q=etre").field("total")).isEqualTo("0");
  }

  @Test
  void filtersAndPagesNarrowTheHits() {
    user.put("/files/a/old.txt?modified=2001-01-01", "walrus");
    user.put("/files/b/new.md", "walrus and the carpenter");
    awaitHits("q=walrus", "/a/old.txt", "/b/new.md");

    awaitHits("q=walrus&type=md,pdf", "/b/new.md");
    awaitHits("q=walrus&folder=/a&type=", "/a/old.txt");
    awaitHits("q=walrus&minSize=7", "/b/new.md");
    awaitHits("q=walrus&maxSize=6", "/a/old.txt");
    awaitHits("q=walrus&after=2002-01-01T00:00:00+01:00", "/b/new.md");
    awaitHits("q=walrus&before=2002-01-01", "/a/old.txt");
    Reply first = user.get("/search?q=walrus&limit=1");
    Reply second = user.get("/search?q=walrus&limit=1&cursor=" + first.field("next"));
    assertThat(first.field("total")).isEqualTo("2");
    assertThat(second.each("path")).hasSize(1).doesNotContainAnyElementsOf(first.each("path"));
  }

  @Test
  void filesAreFoundAgainAfterARebuild() {
    user.put("/files/f.txt", "heron");
    node.admin().post("/search/rebuild", "").expect(202);
    awaitHits("q=heron", "/f.txt");
  }

  @Test
  void badParametersAreNamedButPunctuationIsNoError() throws IOException {
    user.get("/search").expectProblem(400, "q=");
    user.get("/search?q=a&after=yesterday").expectProblem(400, "after");
    user.get("/search?q=a&minSize=1k").expectProblem(400, "minSize");
    user.get("/search?q=a&cursor=x").expectProblem(400, "cursor");
    user.get("/search?q=" + "word+".repeat(3000)).expectProblem(400, "long");
    for (String words : List.of("100%", "\"a", "{a}[b]|^\\`<>", "中文", "%FF", "a%00")) {
      assertThat(user.raw("GET", "/search?q=" + words)).as(words).startsWith("HTTP/1.1 200");
    }
  }
}
