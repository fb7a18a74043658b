package pcss.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static pcss.ops.Run.pcss;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code pcss plan caches} and {@code pcss sim}, through the command line's own parser. */
class CachingCommandsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Test
  void theDefaultPlanIsTheThesissExample() throws IOException {
    JsonNode plan = JSON.readTree(pcss("plan", "caches", "--json").out());
    assertThat(plan.findValuesAsText("files")).containsExactly("8", "11", "19");
    assertThat(plan.findValuesAsText("caches")).containsExactly("64", "16", "4");
    assertThat(plan.findValues("toHours").stream().map(age -> Math.round(age.asDouble() * 10)))
        .containsExactly(80L, 193L, 385L);
    assertThat(plan.get("leafCopies").asDouble()).isCloseTo(50.7, within(0.05));
    assertThat(plan.at("/levels/1/settings/cluster.cache.diskBytes").asLong())
        .isEqualTo(1_100_000_000);
  }

  @Test
  void aPlanFollowsItsOptionsAndSaysWhatToSet() {
    String options = "--depth 2 --split 2 --decay 3600 --upload-every 36 --file-bytes 1000";
    assertThat(pcss(("plan caches --downloads 2 " + options).split(" ", -1)).out())
        .contains("0.0 to 0.7", "--edge 1", "diskBytes: 69000", "1.5 of the 2 caches")
        .doesNotContain("--edge 2");
  }

  @ParameterizedTest
  @CsvSource({
    "plan caches --depth 1, --depth must",
    "plan caches --split 0, --split must",
    "plan caches --split 99999, billion",
    "plan caches --decay NaN, --decay must",
    "plan caches --decay 1e300, exabyte",
    "plan caches --upload-every 0, --upload-every must",
    "plan caches --file-bytes -1, --file-bytes must",
    "plan caches --downloads -1, --downloads cannot",
    "plan caches --depth many, --depth",
    "plan, subcommand",
    "sim nothing, cache-tree",
    "sim rtdc --plot target, Cannot write the plot"
  })
  void badInputGetsOneLineThatNamesTheCause(String line, String cause) {
    Run run = pcss(line.split(" ", -1));
    assertThat(run.exit()).isNotZero();
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines()).singleElement().asString().contains(cause);
  }

  @Test
  void theCacheTreeLeavesTheOriginFarLessThanLruDoes(@TempDir Path folder) throws Exception {
    Path plot = folder.resolve("plot.svg");
    JsonNode result =
        JSON.readTree(
            pcss("sim", "cache-tree", "--seed", "7", "--json", "--plot", "" + plot).out());
    assertThat(result.get("synthetic").asBoolean()).isTrue();
    JsonNode figures = result.get("figures");
    for (String share : List.of("level1Share", "level2Share", "level3Share", "originShare")) {
      assertThat(figures.get(share).asDouble()).as(share).isBetween(0.2, 0.33);
    }
    assertThat(figures.get("originShare").asDouble()).isLessThanOrEqualTo(0.30);
    assertThat(figures.get("originShareNoSiblings").asDouble()).isBetween(0.30, 0.40);
    assertThat(figures.get("originShareLru").asDouble()).isCloseTo(0.57, within(0.03));
    var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains("LRU", "origin");
  }
}
