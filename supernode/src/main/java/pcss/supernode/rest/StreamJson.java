package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.eclipse.jetty.server.Request;
import pcss.streaming.segments.Layout;
import pcss.supernode.streams.Streams;
import pcss.supernode.streams.Video;
import pcss.supernode.streams.Watchable;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;

/** A stream as the API shows it. */
final class StreamJson {
  private StreamJson() {}

  static ObjectNode of(Streams streams, Watchable stream, Audience audience, Request request)
      throws VfsException {
    Video video = stream.video();
    Layout layout = video.layout();
    int segments = stream.segments();
    boolean ready = video.state() == Video.State.READY;
    double seconds = ready ? video.seconds() : layout == null ? 0 : layout.seconds();
    // Only a ready stream is at 1, whatever the container claimed.
    double progress =
        seconds == 0 ? 0 : Math.min(0.99, (double) segments * Layout.SEGMENT_SECONDS / seconds);
    ObjectNode json =
        Json.object()
            .put("id", video.id())
            .put("path", stream.file().path().toString())
            .put("state", video.state().word())
            .put("player", Browsers.origin(request) + player(stream.file().path(), audience))
            .put("framesPerSecond", layout == null ? 0 : layout.framesPerSecond())
            .put("audio", layout != null && layout.audio())
            .put("seconds", seconds)
            .put("segments", segments)
            .put("progress", ready ? 1 : progress)
            .put("queued", streams.isQueued(video))
            .put("live", video.live())
            .put("error", video.error());
    ArrayNode layers = json.putArray("layers");
    for (Layout.Layer layer : layout == null ? List.<Layout.Layer>of() : layout.layers()) {
      layers
          .addObject()
          .put("width", layer.width())
          .put("height", layer.height())
          .put("bitrate", layer.bitrate());
    }
    return json;
  }

  private static String player(DrivePath file, Audience audience) {
    String page = audience.link() == null ? "/" : LinkRoutes.PREFIX + audience.link();
    if (file.equals(audience.viewer().home().own().top())) {
      return page;
    }
    String folder = file.parent().isRoot() ? "" : UrlPath.encode(file.parent().toString());
    return page + "#/files" + folder + "?open=" + UrlPath.encode(file.toString());
  }
}
