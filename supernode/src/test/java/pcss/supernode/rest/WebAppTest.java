package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** How the web app's files are served. The browser tests show that they work. */
class WebAppTest extends NodeTestBase {
  @Test
  void everyFileThatThePageNamesIsServedUnderAStrictPolicy() {
    TestNode.Reply page = node.stranger().get("~/").expect(200);
    String policy = page.header("Content-Security-Policy");
    assertThat(policy).startsWith("default-src 'none'").doesNotContain("unsafe", "*", "sandbox");
    assertThat(page.header("Referrer-Policy")).isEqualTo("same-origin");
    List<String> files =
        Pattern.compile("\"(/(?:app|lib)/[^\"]+)\"")
            .matcher(page.text())
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(files).hasSizeGreaterThan(4);
    for (String file : files) {
      TestNode.Reply reply = node.stranger().get("~" + file).expect(200);
      assertThat(reply.header("Content-Security-Policy")).isEqualTo(policy);
      assertThat(reply.header("Content-Type").startsWith("text/javascript"))
          .isEqualTo(file.endsWith("js"));
      assertThat(reply.header("Cache-Control")).contains("immutable");
    }
    assertThat(page.header("Cache-Control")).isEqualTo("no-cache");
    assertThat(user.get("~/app/~another/main.js").expect(200).header("Cache-Control"))
        .isEqualTo("no-cache");
  }

  @Test
  void filesAreCompressedAndRevalidated() throws IOException {
    TestNode.Reply plain = user.get("~/").expect(200);
    TestNode.Reply packed = user.get("~/", "Accept-Encoding", "br, gzip").expect(200);
    assertThat(packed.header("Content-Encoding")).isEqualTo("gzip");
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed.response().body()))) {
      assertThat(new String(in.readAllBytes(), UTF_8)).isEqualTo(plain.text());
    }
    user.get("~/", "If-None-Match", plain.header("ETag")).expect(304);
    user.get("~/", "If-None-Match", plain.header("ETag").replace("W/\"", "\"")).expect(304);
    user.get("~/", "If-None-Match", user.get("~/app/icon.svg").header("ETag")).expect(200);
    user.post("~/", "").expectProblem(405, "method");
  }

  @Test
  void nothingElseOnTheClassPathIsServed() throws IOException {
    for (String path :
        List.of(
            "/app/../web/icon.svg",
            "/app/%2e%2e/web/icon.svg",
            "/app//icon.svg",
            "/app/../rest/openapi.yaml",
            "/app/",
            "/app/missing.js",
            "/lib/webjars/../../../pcss/supernode/web/icon.svg",
            "/lib/webjars/preact")) {
      assertThat(user.raw("GET", "~" + path)).as(path).matches("(?s)HTTP/1.1 40[04].*");
    }
  }
}
