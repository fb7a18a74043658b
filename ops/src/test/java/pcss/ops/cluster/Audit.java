package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;

/** What must hold on every running node once the faults are over and the clients have stopped. */
final class Audit {
  private Audit() {}

  static void run(List<Machine> machines, Clients clients) throws IOException {
    // A write that its client gave up on may land between two listings.
    Fleet.eventually()
        .untilAsserted(
            () -> {
              List<JsonNode> first = namespace(machines.get(0), clients);
              for (Machine machine : machines) {
                assertThat(namespace(machine, clients).equals(first))
                    .as("%s lists what %s does", machine, machines.get(0))
                    .isTrue();
              }
            });
    for (Machine machine : machines) {
      clients.files.forEach(
          (path, body) -> assertThat(machine.read(path).equals(body)).as(machine + path).isTrue());
      for (Register register : clients.registers) {
        assertThat(register.read(machine)).as("%s serves %s", machine, register.name).isTrue();
      }
      machine.pcss("fsck").expect(0);
    }
    for (Register register : clients.registers) {
      assertEachWriteIsKeptOnce(machines.get(0), register);
    }
  }

  /** This also finds a write that was lost or repeated while nobody was reading. */
  private static void assertEachWriteIsKeptOnce(Machine machine, Register register)
      throws IOException {
    List<String> etags = new ArrayList<>();
    list(machine, "/versions/" + register.name).forEach(v -> etags.add(v.get("etag").asText()));
    etags.add(machine.get("/files/" + register.name).expect(200).etag());
    assertThat(register.acknowledgedEtags().stream().filter(etag -> !etags.contains(etag)))
        .as("acknowledged writes that are no version of " + register.name)
        .isEmpty();
    assertThat(etags).as("the versions of " + register.name).doesNotHaveDuplicates();
  }

  private static List<JsonNode> namespace(Machine machine, Clients clients) throws IOException {
    List<JsonNode> all = new ArrayList<>();
    for (String route : List.of("/folders/", "/folders/kept", "/folders/scratch", "/trash")) {
      all.addAll(list(machine, route));
    }
    for (Register register : clients.registers) {
      all.addAll(list(machine, "/versions/" + register.name));
    }
    return all;
  }

  private static List<JsonNode> list(Machine machine, String route) throws IOException {
    List<JsonNode> items = new ArrayList<>();
    for (String query = ""; ; ) {
      JsonNode page = machine.get(route + query).expect(200).json();
      page.get("items").forEach(items::add);
      if (page.get("next").isNull()) {
        return items;
      }
      query = "?cursor=" + URLEncoder.encode(page.get("next").asText(), UTF_8);
    }
  }
}
