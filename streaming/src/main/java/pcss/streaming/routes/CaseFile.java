package pcss.streaming.routes;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a case from JSON. Fields that it does not know are ignored. */
public final class CaseFile {
  private static final int MAX_MEBIBYTES = 16;

  private CaseFile() {}

  /** Throws with one sentence that names the file and the field at fault. */
  public static RoutingCase read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
    } catch (IOException e) {
      throw new IOException("Cannot read " + file + "; name a case file that exists.", e);
    }
    if (bytes.length > MAX_MEBIBYTES << 20) {
      throw new IOException(file + " is larger than " + MAX_MEBIBYTES + " MiB.");
    }
    try {
      return parse(Field.parse(bytes, "the case"));
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  private static RoutingCase parse(Field root) {
    return new RoutingCase(
        root.get("layerCosts").list(Field::number),
        root.get("injector").text(),
        root.get("links").list(CaseFile::link),
        root.get("hosts").list(CaseFile::host));
  }

  public static RoutingCase.Link link(Field link) {
    return new RoutingCase.Link(
        link.get("from").text(), link.get("to").text(), link.get("capacity").number());
  }

  private static RoutingCase.Host host(Field host) {
    return new RoutingCase.Host(
        host.get("node").text(),
        host.get("maxLayers")
            .as("a whole number", n -> n.canConvertToExactIntegral() && n.canConvertToInt())
            .intValue(),
        host.get("relay").as("true or false", JsonNode::isBoolean).booleanValue());
  }
}
