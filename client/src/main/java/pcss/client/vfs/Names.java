package pcss.client.vfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.vfs2.FileName;
import org.apache.commons.vfs2.FileSystemException;
import org.apache.commons.vfs2.provider.AbstractFileName;
import org.apache.commons.vfs2.provider.HostFileNameParser;
import org.apache.commons.vfs2.provider.UriParser;
import org.apache.commons.vfs2.provider.VfsComponentContext;

/** Lets every name that a drive can hold pass through Commons VFS. */
final class Names extends HostFileNameParser {
  private static final int USUAL_PORT = 8080;

  /** Left bare, a backslash would become a slash, and a bracket would stop the decoding. */
  private static final String RESERVED = "%\\[";

  private static final Pattern ESCAPED_NON_ASCII = Pattern.compile("(?i)(?:%[89a-f][0-9a-f])++");

  Names() {
    super(USUAL_PORT);
  }

  static String encode(String name) {
    return UriParser.encode(name, RESERVED.toCharArray());
  }

  @Override
  public boolean encodeCharacter(char c) {
    return RESERVED.indexOf(c) >= 0;
  }

  /** Commons VFS would read escaped UTF-8, as any URI library writes it, as Latin-1. */
  @Override
  public FileName parseUri(VfsComponentContext context, FileName base, String uri)
      throws FileSystemException {
    String decoded =
        ESCAPED_NON_ASCII
            .matcher(uri)
            .replaceAll(
                run -> {
                  String text = URLDecoder.decode(run.group(), UTF_8);
                  return text.contains("\uFFFD") ? run.group() : text;
                });
    AbstractFileName name = (AbstractFileName) super.parseUri(context, base, decoded);
    String path =
        Arrays.stream(name.getPath().split("/", -1))
            .map(Names::plainest)
            .collect(Collectors.joining("/"));
    return name.createName(path, name.getType());
  }

  /** Brackets stay readable unless Commons VFS would take an escape for part of an IPv6 address. */
  private static String plainest(String name) {
    String bare = name.replace("%5b", "[").replace("%5B", "[");
    return !bare.contains("%") && bare.lastIndexOf('[') < bare.lastIndexOf(']') ? bare : name;
  }
}
