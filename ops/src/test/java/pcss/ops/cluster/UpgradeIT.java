package pcss.ops.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("cluster")
class UpgradeIT {
  @TempDir Path folder;

  /**
   * The archive holds two nodes that the first release with clusters wrote, and must never be made
   * again. They were killed one after the other, with a write in between. Nodes keep their ports.
   */
  @Test
  void aClusterOfFormat2OpensWhole() throws Exception {
    Path archive = Path.of(UpgradeIT.class.getResource("format-2.tar.gz").toURI());
    try (Fleet fleet = new Fleet(folder, "")) {
      Machine first = new Machine(folder.resolve("first"), "a", "", 17_100);
      Machine second = new Machine(folder.resolve("second"), "b", "", 17_110);
      fleet.machines.addAll(List.of(first, second));
      first.run(new ProcessBuilder("tar", "-xozf", "" + archive, "-C", "" + folder)).expect(0);
      for (Machine machine : fleet.machines) {
        Files.move(folder.resolve(machine.zone), machine.data);
      }
      Fleet.startAll(fleet.machines);
      fleet.awaitHealthy(1);

      second.put("/new", "written now");
      for (Machine machine : fleet.machines) {
        assertThat(List.of("/note", "/n/1", "/n/60", "/last", "/new"))
            .map(machine::read)
            .containsExactly("after\n", "1\n", "60\n", "last\n", "written now");
        String version = machine.get("/versions/note").json().at("/items/0/id").asText();
        assertThat(machine.read("/note?version=" + version)).isEqualTo("before\n");
      }
    }
  }
}
