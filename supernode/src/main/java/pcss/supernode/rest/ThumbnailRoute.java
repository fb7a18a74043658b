package pcss.supernode.rest;

import java.util.TreeSet;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;
import pcss.supernode.thumbnails.Thumbnail;
import pcss.supernode.thumbnails.Thumbnails;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;

/** {@code /thumbnails/{path}}. */
record ThumbnailRoute(Thumbnails thumbnails) implements PathRoutes.Route {
  private static final int STANDARD_SIZE = 256;

  @Override
  public void serve(PathRoutes.Call call) throws VfsException {
    Exchange exchange = call.exchange();
    int size = size(exchange.parameter("size"));
    try (Download file = call.drive().read(call.path())) {
      Conditions conditions = new Conditions(exchange.headers());
      conditions.requireUnchanged(file.entry());
      String etag = Conditions.quote(file.entry().etag());
      HttpFields.Mutable headers = exchange.response().getHeaders();
      headers.put(HttpHeader.ETAG, etag);
      if (etag.equals(exchange.parameter("v"))) {
        headers.put(HttpHeader.CACHE_CONTROL, "private, max-age=31536000, immutable");
      }
      if (conditions.isCachedByCaller(file.entry())) {
        exchange.response().setStatus(304);
        exchange.sendWithoutLength();
        return;
      }
      Thumbnail picture = picture(file, size);
      Replies.send(
          exchange.response(), 200, picture.mediaType(), picture.bytes(), exchange.callback());
    }
  }

  Thumbnail picture(Download file, int size) throws VfsException {
    return thumbnails
        .of(file, size)
        .orElseThrow(() -> new Problem(415, file.entry().path() + " has no picture to show."));
  }

  static int size(@Nullable String text) {
    return text == null
        ? STANDARD_SIZE
        : Thumbnails.SIZES.stream()
            .filter(size -> size.toString().equals(text))
            .findFirst()
            .orElseThrow(
                () ->
                    Problem.badRequest("size is one of " + new TreeSet<>(Thumbnails.SIZES) + "."));
  }
}
