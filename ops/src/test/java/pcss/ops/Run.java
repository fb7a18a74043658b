package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import pcss.client.cli.Terminal;

/** One command, run in this JVM through the command line's own parser. */
record Run(int exit, String out, String err) {
  static Run pcss(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit = Main.commandLine(Terminal.unattended(Map.of(), out, err), args).execute(args);
    return new Run(exit, out.toString(UTF_8), err.toString(UTF_8));
  }
}
