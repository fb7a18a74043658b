package pcss.client.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

/**
 * Runs the common commands against the node at PCSS_URL. The build does this so that the JVM can
 * archive the classes that they load, and the launcher hands that archive to later starts.
 */
final class TrainingRun {
  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    Files.write(Files.createDirectories(Path.of("up")).resolve("small"), new byte[1]);
    Files.write(Path.of("up", "large"), new byte[5 << 20]);
    // The JVM's own TLS classes are most of the start of a command over HTTPS.
    try {
      SSLEngine engine = SSLContext.getDefault().createSSLEngine();
      engine.setUseClientMode(true);
      engine.beginHandshake();
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
    Terminal terminal = Terminal.system();
    for (String line :
        List.of(
            "login",
            "put -r up /up",
            "get -r /up down",
            "ls -l /up",
            "ls --json",
            "search small",
            "mv /up /moved",
            "rm /absent",
            "ls --help")) {
      String[] words = line.split(" ", -1);
      Pcss.commandLine(terminal, Pcss.CLIENT_COMMANDS, words).execute(words);
    }
    System.exit(0);
  }
}
