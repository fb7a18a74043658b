package pcss.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.client.logins.Logins;

/**
 * What a command has around it.
 *
 * @param interactive whether standard error is a terminal
 * @param console where to ask for a password unseen, if anywhere
 */
public record Terminal(
    Map<String, String> environment,
    InputStream in,
    OutputStream out,
    OutputStream err,
    boolean interactive,
    Supplier<@Nullable Console> console) {

  private static final int MAX_LINE_BYTES = 64 << 10;

  /** Controls, line breaks and the marks that reorder text. */
  private static final Pattern STEERING =
      Pattern.compile("[\\p{Cc}\\u061c\\u200e\\u200f\\u2028-\\u202e\\u2066-\\u2069]");

  /**
   * This process's own. Java cannot tell whether standard error is a terminal; the launcher can.
   */
  public static Terminal system() {
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    OutputStream err = new FileOutputStream(FileDescriptor.err);
    // Whatever the locale says, names are UTF-8.
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    boolean interactive = Boolean.getBoolean("pcss.terminal");
    return new Terminal(System.getenv(), System.in, out, err, interactive, System::console);
  }

  /** One that nobody sits at, with nothing to read. */
  public static Terminal unattended(
      Map<String, String> environment, OutputStream out, OutputStream err) {
    return new Terminal(environment, InputStream.nullInputStream(), out, err, false, () -> null);
  }

  /** Text that cannot steer a terminal or forge a line. The escapes are those of JSON. */
  static String plain(String text) {
    return STEERING
        .matcher(text)
        .replaceAll(c -> "\\\\u" + HexFormat.of().toHexDigits(c.group().charAt(0)));
  }

  public Logins logins() {
    return new Logins(environment);
  }

  /** The next line of standard input, without its end; empty if there is none. */
  public String readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b; line.size() < MAX_LINE_BYTES && (b = in.read()) >= 0 && b != '\n'; ) {
      line.write(b);
    }
    return line.toString(UTF_8).replaceAll("^\uFEFF|\r$", "");
  }

  /** Empty if nobody is there to ask. */
  Optional<String> ask(String question, boolean secret) {
    Console prompt = interactive ? console.get() : null;
    if (prompt == null) {
      return Optional.empty();
    }
    return secret
        ? Optional.ofNullable(prompt.readPassword("%s: ", question)).map(String::new)
        : Optional.ofNullable(prompt.readLine("%s: ", question));
  }
}
