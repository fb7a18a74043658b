package pcss.ops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import pcss.supernode.node.Node;
import pcss.supernode.node.NodeSettings;
import pcss.vfs.LocalFiles;

/**
 * Starts and stops a node on a scratch directory. The build runs this so that the JVM can archive
 * the classes that a start loads, and the launcher hands that archive to later starts.
 */
final class TrainingRun {
  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    Main.commandLine().parseArgs("serve");
    Path scratch = Files.createTempDirectory(Path.of(args[0]), "training");
    try {
      NodeSettings settings = NodeSettings.defaults().data(scratch).httpPort(0).sftpPort(0);
      Node.start(settings, null, password -> {}).close();
    } finally {
      LocalFiles.deleteTree(scratch);
    }
    System.exit(0);
  }
}
