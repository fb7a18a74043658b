package pcss.ops;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import pcss.client.cli.Output;

/** The cluster's status as text. */
final class NodeTable {
  private NodeTable() {}

  static String of(JsonNode status) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("ID", "ZONE", "STATE", "ROLE", "ADDRESS", "FREE"));
    for (JsonNode node : status.path("nodes")) {
      JsonNode free = node.path("freeBytes");
      rows.add(
          List.of(
              node.path("id").asText() + (node.path("self").asBoolean() ? " (this)" : ""),
              node.path("zone").asText(),
              node.path("state").asText() + (node.path("draining").asBoolean() ? ", draining" : ""),
              role(node),
              node.path("address").asText("-"),
              free.isNumber() ? String.format(Locale.ROOT, "%.1f GB", free.asLong() / 1e9) : "-"));
    }
    StringBuilder text = new StringBuilder(Output.table(rows));
    text.append("\n\nCopies of each content: ").append(status.path("copies").asInt());
    text.append(". Contents that lack one: ").append(status.path("underReplicated").asLong());
    text.append('.');
    status.path("warnings").forEach(warning -> text.append("\nWarning: ").append(warning.asText()));
    return text.toString();
  }

  private static String role(JsonNode node) {
    if (node.path("edgeLevel").isNumber()) {
      return "edge " + node.path("edgeLevel").asInt();
    }
    return node.path("leader").asBoolean()
        ? "leader"
        : node.path("voter").asBoolean() ? "voter" : "listener";
  }
}
