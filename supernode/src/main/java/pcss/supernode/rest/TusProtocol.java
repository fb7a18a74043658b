package pcss.supernode.rest;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;

/** What tus 1.0 asks of every request and response under {@code /uploads}. */
@PreMatching
final class TusProtocol implements ContainerRequestFilter, ContainerResponseFilter {
  static final String VERSION = "1.0.0";
  static final String RESUMABLE = "Tus-Resumable";
  static final String BODY_TYPE = "application/offset+octet-stream";

  @Override
  public void filter(ContainerRequestContext request) {
    if (!applies(request)) {
      return;
    }
    String override = request.getHeaderString("X-HTTP-Method-Override");
    if (override != null) {
      request.setMethod(override);
    }
    if (!request.getMethod().equals("OPTIONS")
        && !VERSION.equals(request.getHeaderString(RESUMABLE))) {
      throw new Problem(412, "Send the header Tus-Resumable: " + VERSION + ".")
          .with("Tus-Version", VERSION);
    }
  }

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    if (applies(request)) {
      response.getHeaders().putSingle(RESUMABLE, VERSION);
      response.getHeaders().putSingle("Cache-Control", "no-store");
      if (!response.hasEntity()) {
        response.getHeaders().remove("Content-Type");
      }
      if (request.getMethod().equals("OPTIONS")) {
        response.getHeaders().putSingle("Tus-Version", VERSION);
      }
    }
  }

  private static boolean applies(ContainerRequestContext request) {
    return request.getUriInfo().getPath(false).startsWith("uploads");
  }
}
