package pcss.supernode.rest;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;

/** A request that is served without Jersey, and the means to answer it. */
record Exchange(Request request, Response response, Callback callback) {
  static final List<String> READING = List.of("GET", "HEAD");

  private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

  String method() {
    return request.getMethod();
  }

  boolean isHead() {
    return method().equals("HEAD");
  }

  HttpFields headers() {
    return request.getHeaders();
  }

  InetAddress from() {
    return ((InetSocketAddress) request.getConnectionMetaData().getRemoteSocketAddress())
        .getAddress();
  }

  /** A proxy on this machine or network is believed, or all its viewers would be one household. */
  String viewerAddress() {
    InetAddress from = from();
    List<String> hops = headers().getCSV(HttpHeader.X_FORWARDED_FOR, false);
    if ((from.isLoopbackAddress() || from.isSiteLocalAddress())
        && !hops.isEmpty()
        && hops.get(hops.size() - 1).indexOf('%') < 0
        && InetAddresses.isInetAddress(hops.get(hops.size() - 1))) {
      from = InetAddresses.forString(hops.get(hops.size() - 1));
    }
    return InetAddresses.toAddrString(from).replaceFirst("%.*", "");
  }

  @Nullable String parameter(String name) {
    return parameters(name).stream().findFirst().orElse(null);
  }

  List<String> parameters(String name) {
    String query = request.getHttpURI().getQuery();
    if (query == null) {
      return List.of();
    }
    Fields parameters = new Fields(true);
    try {
      UrlEncoded.decodeUtf8To(query, 0, query.length(), parameters);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest("The query is not percent-encoded UTF-8.");
    }
    return parameters.getValuesOrEmpty(name);
  }

  /** Refuses every method but these. */
  void requireMethod(Collection<String> allowed) {
    if (!allowed.contains(method())) {
      throw Problem.ofStatus(405, null).with("Allow", String.join(", ", new TreeSet<>(allowed)));
    }
  }

  void sendJson(int status, JsonNode json) {
    Replies.send(response, status, Json.MEDIA_TYPE, Json.bytes(json), callback);
  }

  /**
   * A failure before the first byte becomes a problem document. After it, the connection is cut, so
   * that no client takes the part for the whole.
   */
  void fail(Throwable failure) {
    if (!response.isCommitted()) {
      Problem.of(failure).send(request, response, callback);
      return;
    }
    if (failure instanceof VfsException refusal && Problem.statusOf(refusal.reason()) >= 409) {
      LOG.warn("A download was cut off: {}", failure.getMessage());
    }
    callback.failed(new EofException(failure));
  }

  void sendEmpty(int status) {
    Replies.sendEmpty(response, status, callback);
  }

  /** Sends only the head, for a body whose length is not known. A last write would give it as 0. */
  void sendWithoutLength() {
    response.write(false, null, callback);
  }
}
