package pcss.supernode.delivery;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A node's part in delivering video.
 *
 * @param url the origin at which browsers reach this node; null for its own web address
 * @param uplink the bits a second of video that it may send out of its zone; 0 for no limit
 * @param topology the text of the operator's file, which has been checked
 */
public record VideoSettings(@Nullable String url, long uplink, @Nullable String topology) {
  public static final VideoSettings DEFAULT = new VideoSettings(null, 0, null);

  /** Nothing else may get into a page's content security policy. */
  public static final Pattern ORIGIN =
      Pattern.compile("https?://([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:]+])(:[0-9]{1,5})?");

  /** With an address, unless it has one. */
  public VideoSettings orAt(String origin) {
    return url == null ? new VideoSettings(origin, uplink, topology) : this;
  }
}
