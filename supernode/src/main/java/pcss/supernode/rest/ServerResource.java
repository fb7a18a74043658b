package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.function.Supplier;

/** What a client needs to mount a drive from this node. */
@Path("server")
@Produces(Json.MEDIA_TYPE)
final class ServerResource {
  private final Supplier<Services.Sftp> sftp;

  ServerResource(Supplier<Services.Sftp> sftp) {
    this.sftp = sftp;
  }

  @GET
  public ObjectNode get() {
    Services.Sftp listener = sftp.get();
    ObjectNode json = Json.object();
    ObjectNode about =
        json.putObject("sftp")
            .put("port", listener.port())
            .put("fingerprint", listener.fingerprint());
    listener.hostKeys().forEach(about.putArray("hostKeys")::add);
    return json;
  }
}
