package pcss.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.ops.Run.pcss;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerCommandsTest {
  private static final String CASE =
      """
      {"layerCosts": [1, 2], "injector": "in",
       "links": [{"from": "in", "to": "hub", "capacity": 3}, {"from": "hub", "to": "a", "capacity": 4},
                 {"from": "hub", "to": "<b>&", "capacity": 5}, {"from": "<b>&", "to": "hub", "capacity": 6}],
       "hosts": [{"node": "a", "maxLayers": 2, "relay": false}, {"node": "<b>&", "maxLayers": 9, "relay": true}]}
      """;

  @TempDir Path folder;

  @Test
  void routesStandBesideTheBaselineAndNamesStayTextInThePicture() throws Exception {
    Path svg = folder.resolve("plan.svg");
    assertThat(pcss("plan", "routes", write(CASE), "--svg", "" + svg).out())
        .containsPattern("0 +2 +1\\R1 +2 +1");
    assertThat(textOf(svg)).contains("<b>& (via hub)", "Layer 1: 2 of 2 viewers");
    JsonNode plan =
        new ObjectMapper().readTree(pcss("plan", "routes", write(CASE), "--json").out());
    assertThat(plan.get("greedyViewersPerLayer")).hasToString("[1,1]");
    assertThat(plan.get("transfers"))
        .map(JsonNode::toString)
        .hasSize(4)
        .contains("{\"layer\":1,\"path\":[\"<b>&\",\"hub\",\"a\"]}");
  }

  @Test
  void peersGivesQualityForEachNumberOfRelays() throws Exception {
    Path svg = folder.resolve("curve.svg");
    Run run = pcss("plan", "peers", write(CASE), "--json", "--svg", "" + svg);
    JsonNode curve = new ObjectMapper().readTree(run.out());
    assertThat(curve.findValuesAsText("meanLayers")).containsExactly("1.0", "2.0");
    assertThat(curve.at("/curve/1/relays/0").asText()).isEqualTo("<b>&");
    assertThat(textOf(svg)).contains("layer 1", "relays");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1, 2]         | []                     | layerCosts must
          [1, 2]         | [1, 0]                 | layerCosts[1] must
          [1, 2]         | 1                      | layerCosts must be a list
          "injector"     | "source"               | injector is missing
          "in",          | "nowhere",             | injector names
          "capacity": 4  | "capacity": -4         | links[1].capacity must
          "capacity": 4  | "capacity": 1e999      | links[1].capacity must
          "capacity": 4  | "capacity": "4"        | links[1].capacity must be a number
          "to": "a"      | "to": "<b>&"           | links[2] repeats
          "to": "a"      | "to": "hub"            | links[1].to is
          "node": "a"    | "node": "z"            | hosts[0].node names
          "node": "a"    | "node": "in"           | hosts[0].node is the injector
          "node": "a"    | "node": "<b>&"         | hosts[1].node repeats
          "maxLayers": 2 | "maxLayers": 1.5       | hosts[0].maxLayers must
          "maxLayers": 2 | "maxLayers": -1        | hosts[0].maxLayers cannot
          false          | null                   | hosts[0].relay must
          false          | false, "relay": true   | Duplicate field 'relay'
          true}]}        | true}]                 | not valid JSON
          """)
  void aMalformedCaseGetsOneLineThatNamesTheField(String good, String bad, String cause)
      throws IOException {
    Run run = pcss("plan", "routes", write(CASE.replaceFirst(Pattern.quote(good), bad)));
    assertThat(run.exit()).isNotZero();
    assertThat(run.err().lines()).singleElement().asString().contains(cause);
  }

  @Test
  void thePictureNeverReplacesTheCase() throws IOException {
    String file = write(CASE);
    assertThat(pcss("plan", "routes", file, "--svg", file).err()).contains("overwrite");
    assertThat(Path.of(file)).hasContent(CASE);
  }

  private String write(String json) throws IOException {
    return Files.writeString(folder.resolve("case.json"), json).toString();
  }

  private static String textOf(Path svg) throws Exception {
    var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    return parser.parse(svg.toFile()).getDocumentElement().getTextContent();
  }
}
