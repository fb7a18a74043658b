package pcss.client.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import pcss.client.wire.Json;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, as a picocli mixin, and the printing that it steers. */
public final class Output {
  @Option(names = "--json", description = "Print results as JSON, one object a line.")
  private boolean json;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  public Terminal terminal() {
    return ((Pcss) requireNonNull(command).root().userObject()).terminal;
  }

  /** Prints a result as {@code text}, or as the object that {@code fields} fills. */
  public void print(String text, Consumer<ObjectNode> fields) {
    PrintWriter out = requireNonNull(command).commandLine().getOut();
    if (json) {
      ObjectNode object = Json.object();
      fields.accept(object);
      out.println(Terminal.plain(Json.write(object)));
    } else if (!text.isEmpty()) {
      out.println(text);
    }
  }

  /** As {@link #print}, for a sentence that holds other people's text. */
  public void line(String text, Consumer<ObjectNode> fields) {
    print(Terminal.plain(text), fields);
  }

  void line(String text, Record result) {
    line(text, object -> object.setAll(Json.of(result)));
  }

  /** Prints a table, with a header unless that is empty, or {@code {"items": [...]}}. */
  <T extends Record> void list(List<T> items, List<String> header, Function<T, List<String>> row) {
    List<List<String>> rows = new ArrayList<>();
    if (!json && !items.isEmpty()) {
      if (!header.isEmpty()) {
        rows.add(header);
      }
      items.forEach(item -> rows.add(row.apply(item)));
    }
    print(
        table(rows),
        object -> object.putArray("items").addAll(items.stream().map(Json::of).toList()));
  }

  /** A remark on standard error, which is no part of the result. */
  public void note(String text) {
    requireNonNull(command).commandLine().getErr().println(Terminal.plain(text));
  }

  /** Rows of equal length as aligned lines, which cannot steer a terminal. */
  public static String table(List<List<String>> rows) {
    List<List<String>> plain =
        rows.stream().map(row -> row.stream().map(Terminal::plain).toList()).toList();
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    for (List<String> row : plain) {
      Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    }
    StringJoiner lines = new StringJoiner("\n");
    for (List<String> row : plain) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length - 1; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] + 2 - row.get(i).length()));
      }
      lines.add(line.append(row.get(widths.length - 1)));
    }
    return lines.toString();
  }
}
