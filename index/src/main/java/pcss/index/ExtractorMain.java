package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import pcss.index.child.ChildLoop;

/** The child JVM that parses documents. A request names a {@link Format}; the answer is UTF-8. */
final class ExtractorMain implements ChildLoop.Work {
  private final DocumentText documents = new DocumentText();

  private ExtractorMain() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    ChildLoop.serve(args, ExtractorMain::new);
  }

  @Override
  public byte[] answer(Path file, String request) {
    Format format = Format.valueOf(request);
    String text =
        switch (format) {
          case JPEG, PNG, PHOTO -> PhotoTags.read(file);
          default -> documents.read(file, format);
        };
    return text.substring(0, Math.min(text.length(), Excerpt.MAX_CHARS)).getBytes(UTF_8);
  }
}
