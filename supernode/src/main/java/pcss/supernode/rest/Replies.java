package pcss.supernode.rest;

import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Whole responses. */
final class Replies {
  private Replies() {}

  static void send(Response response, int status, String type, byte[] body, Callback callback) {
    response.setStatus(status);
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
    response.getHeaders().put(HttpHeader.CONTENT_LENGTH, body.length);
    response.write(true, ByteBuffer.wrap(body), callback);
  }

  static void sendEmpty(Response response, int status, Callback callback) {
    response.setStatus(status);
    response.write(true, null, callback);
  }

  /** A 201 for Jersey, with the address of what was made, as a route below the API. */
  static jakarta.ws.rs.core.Response.ResponseBuilder created(String route) {
    return jakarta.ws.rs.core.Response.status(201).header("Location", FrontHandler.API + route);
  }
}
