package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import pcss.index.SearchFilter;
import pcss.index.SearchHit;
import pcss.index.SearchIndex;
import pcss.index.SearchResults;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/** Keyword search in the caller's drive and the folders shared with them. */
@Path("search")
@Produces(Json.MEDIA_TYPE)
final class SearchResource {
  private static final int STANDARD_LIMIT = 20;
  private static final int MAX_LIMIT = 1000;

  private final SearchIndex index;

  SearchResource(SearchIndex index) {
    this.index = index;
  }

  @GET
  public ObjectNode search(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    MultivaluedMap<String, String> query = uri.getQueryParameters();
    String words = Objects.requireNonNullElse(query.getFirst("q"), "");
    SearchFilter filter = filter(query);
    if (!query.containsKey("q") && filter.equals(SearchFilter.NONE)) {
      throw Problem.badRequest("Say what to find with ?q= or a filter.");
    }
    List<Drive> drives = new ArrayList<>(List.of(caller.home().own()));
    caller.home().sharedFolders().forEach(area -> drives.add(area.drive()));
    SearchResults results =
        index.search(
            drives,
            words,
            filter,
            given(query, "cursor").orElse(null),
            Page.limit(query.getFirst("limit"), STANDARD_LIMIT, MAX_LIMIT));
    ObjectNode page = Json.object().put("total", results.total());
    ArrayNode items = page.putArray("items");
    for (SearchHit hit : results.hits()) {
      items.add(json(caller, hit));
    }
    return page.put("next", results.next());
  }

  @POST
  @Path("rebuild")
  @RolesAllowed(Caller.ADMIN)
  public Response rebuild() {
    index.rebuild();
    return Response.accepted().build();
  }

  private static SearchFilter filter(MultivaluedMap<String, String> query) throws VfsException {
    Set<String> types =
        query.getOrDefault("type", List.of()).stream()
            .flatMap(list -> Arrays.stream(list.split(",")))
            .map(String::strip)
            .filter(type -> !type.isEmpty())
            .collect(Collectors.toSet());
    Optional<String> folder = given(query, "folder");
    return new SearchFilter(
        types,
        folder.isPresent() ? DrivePath.parse(folder.get()) : null,
        given(query, "minSize").map(text -> Values.count("minSize", text)).orElse(null),
        given(query, "maxSize").map(text -> Values.count("maxSize", text)).orElse(null),
        given(query, "after").map(text -> Values.time("after", text)).orElse(null),
        given(query, "before").map(text -> Values.time("before", text)).orElse(null));
  }

  /** A form sends its blank fields too; they ask nothing. */
  private static Optional<String> given(MultivaluedMap<String, String> query, String name) {
    return Optional.ofNullable(query.getFirst(name)).filter(value -> !value.isEmpty());
  }

  private static ObjectNode json(Caller caller, SearchHit hit) throws VfsException {
    ObjectNode json = EntryJson.of(caller.home(), hit.entry()).put("snippet", hit.snippet());
    ArrayNode spans = json.putArray("highlights");
    hit.highlights().forEach(at -> spans.addObject().put("start", at.start()).put("end", at.end()));
    return json;
  }
}
