package pcss.supernode.rest;

import java.util.List;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import pcss.vfs.CatchUp;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;

/**
 * Sees every request first. Whatever is not a public page needs a login here, so a new route cannot
 * be left open by mistake.
 */
final class FrontHandler extends Handler.Wrapper {
  static final String API = "/api/v1";

  private static final String FILES = API + "/files";

  /** The Jersey routes that end in a drive path. */
  private static final List<String> PATH_ROUTES = List.of(API + "/folders", API + "/versions");

  private static final String CLUSTER = API + "/cluster";

  /** A PUT up to this size is taken in while the node checks that it is current. */
  private static final long SMALL_PUT_BYTES = 1 << 20;

  private final Storage storage;
  private final PublicPages pages;
  private final Logins logins;
  private final Admission admission;
  private final FileRoutes files;

  FrontHandler(
      Storage storage, PublicPages pages, Logins logins, Admission admission, Handler jersey) {
    super(jersey);
    this.storage = storage;
    this.pages = pages;
    this.logins = logins;
    this.admission = admission;
    this.files = new FileRoutes(admission);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    try {
      Browsers.confine(response);
      String raw = request.getHttpURI().getPath();
      if (!isUnder(API, raw) || raw.equals(PublicPages.OPENAPI)) {
        pages.serve(raw, request, response, callback);
        return true;
      }
      CatchUp current = storage.startCatchUp();
      Caller caller = logIn(request, raw, current);
      Admission.Slot slot = admission.request(caller);
      Request.addCompletionListener(request, failure -> slot.close());
      if (isUnder(FILES, raw)) {
        files.serve(caller, current, raw.substring(FILES.length()), request, response, callback);
        return true;
      }
      request.setAttribute(Caller.ATTRIBUTE, caller);
      return super.handle(forJersey(request, raw), response, callback);
    } catch (Exception e) {
      Problem.of(e).send(request, response, callback);
      return true;
    }
  }

  /** Awaits {@code current}, unless the request is a small PUT, which does so before it commits. */
  private Caller logIn(Request request, String raw, CatchUp current) throws VfsException {
    if (isUnder(FILES, raw) && isSmallPut(request)) {
      long accounts = storage.records().revision();
      try {
        return logins.require(request);
      } catch (Problem perhapsStale) {
        current.await();
        if (storage.records().revision() == accounts) {
          throw perhapsStale;
        }
      }
    }
    try {
      current.await();
    } catch (VfsException noQuorum) {
      // An admin needs the status most when the cluster is down.
      if (!raw.equals(CLUSTER) || !request.getMethod().equals("GET")) {
        throw noQuorum;
      }
    }
    return logins.require(request);
  }

  private static boolean isSmallPut(Request request) {
    return request.getMethod().equals("PUT")
        && request.getLength() >= 0
        && request.getLength() <= SMALL_PUT_BYTES
        && !request.getHeaders().contains(HttpHeader.IF_UNMODIFIED_SINCE);
  }

  private static boolean isUnder(String route, String raw) {
    return raw.startsWith(route)
        && (raw.length() == route.length() || raw.charAt(route.length()) == '/');
  }

  /** Hides what the servlet layer would misread: odd paths, and curl's default Content-Type. */
  private static Request forJersey(Request request, String raw) throws VfsException {
    HttpURI original = request.getHttpURI();
    HttpURI uri =
        HttpURI.build(original, unambiguous(raw), null, original.getQuery()).asImmutable();
    HttpFields.Mutable headers = HttpFields.build(request.getHeaders());
    headers.remove(HttpHeader.ACCEPT);
    if (!TusProtocol.BODY_TYPE.equalsIgnoreCase(headers.get(HttpHeader.CONTENT_TYPE))) {
      headers.remove(HttpHeader.CONTENT_TYPE);
    }
    return new Request.Wrapper(request) {
      @Override
      public HttpURI getHttpURI() {
        return uri;
      }

      @Override
      public HttpFields getHeaders() {
        return headers;
      }
    };
  }

  private static String unambiguous(String raw) throws VfsException {
    for (String route : PATH_ROUTES) {
      if (isUnder(route, raw)) {
        return route + UrlPath.encode(UrlPath.decode(raw.substring(route.length())).toString());
      }
    }
    // Jersey would ignore these, and so take "DELETE /trash/$unset" for "empty the trash".
    boolean emptyId = raw.endsWith("/") && raw.startsWith(API + "/trash");
    if (emptyId || raw.contains(";") || raw.contains("/.") || raw.contains("//")) {
      throw Problem.ofStatus(404, null);
    }
    return raw;
  }
}
