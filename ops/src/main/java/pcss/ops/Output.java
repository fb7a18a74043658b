package pcss.ops;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The {@code --json} option, as a picocli mixin, and the printing that it steers. */
public final class Output {
  @Option(names = "--json", description = "Print results as JSON, one object a line.")
  private boolean json;

  /** Prints a result as {@code text}, or as the object that {@code fields} fills. */
  public void print(String text, Consumer<ObjectNode> fields) {
    if (json) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      fields.accept(object);
      System.out.println(object);
    } else {
      System.out.println(text);
    }
  }
}
