package pcss.ops;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.concurrent.Callable;
import pcss.client.cli.Output;
import pcss.client.wire.Json;
import pcss.client.wire.Urls;
import pcss.supernode.cluster.Recovery;
import pcss.vfs.drive.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "node",
    description = "Administer the nodes of a cluster.",
    footer = {
      "",
      "Run these on a node's machine. From elsewhere, use pcss login, or set PCSS_URL with"
          + " PCSS_TOKEN, or with PCSS_USER and PCSS_PASSWORD."
    },
    subcommands = {
      NodeCommand.Invite.class,
      NodeCommand.ListNodes.class,
      NodeCommand.Drain.class,
      NodeCommand.Remove.class,
      NodeCommand.Recover.class
    })
final class NodeCommand {
  private static String route(String id) {
    return "/cluster/nodes/" + Urls.encode(id);
  }

  @Command(name = "invite", description = "Print an invite, with which one more node can join.")
  static final class Invite implements Callable<Integer> {
    @Option(
        names = "--minutes",
        paramLabel = "N",
        description = "How long it is valid (default: 60; at most a week).")
    private int minutes = 60;

    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      if (minutes < 1 || minutes > 7 * 24 * 60) {
        throw new IOException("An invite lasts from 1 to 10080 minutes.");
      }
      JsonNode made =
          AdminClient.of(data, output.terminal())
              .call("POST", "/cluster/invites", Json.object().put("seconds", 60 * minutes));
      output.print(made.path("invite").asText(), json -> json.setAll((ObjectNode) made));
      String address = made.path("address").asText();
      output.note(
          address.matches("(127\\.|localhost:|\\[::1]).*")
              ? "This node listens on "
                  + address
                  + ", so only nodes on this machine can join; for others, restart it with --bind"
                  + " 0.0.0.0 and invite again."
              : "On the new machine: pcss serve --bind 0.0.0.0 --zone NAME --join INVITE");
      return 0;
    }
  }

  @Command(name = "list", description = "Show the nodes, and how safe the contents are.")
  static final class ListNodes implements Callable<Integer> {
    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      JsonNode status = AdminClient.of(data, output.terminal()).call("GET", "/cluster", null);
      output.print(NodeTable.of(status), json -> json.setAll((ObjectNode) status));
      return 0;
    }
  }

  @Command(
      name = "drain",
      description = "Hand a node's copies and vote to the others, and wait until that is done.",
      footer = {"", "It goes on if this command is interrupted. The node serves users throughout."})
  static final class Drain implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The node, as pcss node list shows it.")
    private String id = "";

    @Option(names = "--cancel", description = "Let the node store copies and vote again.")
    private boolean cancel;

    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException, InterruptedException {
      AdminClient node = AdminClient.of(data, output.terminal());
      node.call("PATCH", route(id), Json.object().put("draining", !cancel));
      for (long shown = -1; !cancel; Thread.sleep(1000)) {
        JsonNode status = node.call("GET", "/cluster", null);
        long left = status.path("underReplicated").asLong();
        if (!votes(status) && left == 0) {
          break;
        }
        if (left != shown && left > 0) {
          output.note(left + " contents still lack a copy.");
        }
        shown = left;
      }
      output.print(
          cancel ? id + " stores copies again." : id + " is drained, and can be removed.",
          json -> json.put("id", id).put("drained", !cancel));
      return 0;
    }

    private boolean votes(JsonNode status) throws IOException {
      for (JsonNode each : status.path("nodes")) {
        if (each.path("id").asText().equals(id) && each.path("draining").asBoolean()) {
          return each.path("voter").asBoolean();
        }
      }
      throw new IOException("The node " + id + " is no longer draining.");
    }
  }

  @Command(name = "remove", description = "Take a node out of the cluster, and lock it out.")
  static final class Remove implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The node, as pcss node list shows it.")
    private String id = "";

    @Option(names = "--force", description = "Even if it may have the only copy of something.")
    private boolean force;

    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      AdminClient.of(data, output.terminal()).call("DELETE", route(id) + "?force=" + force, null);
      output.print(id + " is removed.", json -> json.put("id", id).put("removed", true));
      return 0;
    }
  }

  @Command(
      name = "recover",
      description = "Make a stopped node a lone node, when the others are lost for good.",
      footer = {
        "",
        "It keeps all that this node has, which can lack the last writes and contents that were"
            + " placed elsewhere; pcss fsck names those. Other nodes must join again with new folders."
      })
  static final class Recover implements Callable<Integer> {
    @Mixin private final DataOption data = new DataOption();
    @Mixin private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
      try (Storage storage = Storage.open(data.existingDirectory())) {
        Recovery.run(storage);
      }
      output.print(
          "This is a lone node now. Run pcss fsck to see if any file is missing, and then serve it.",
          json -> json.put("recovered", true));
      return 0;
    }
  }
}
