package pcss.supernode.rest;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;

/** {@code /digests/{path}}: the hash of stored bytes, for a client to compare with its own. */
record DigestRoute(Admission admission) implements PathRoutes.Route {
  /** Keeps the answer well within a connection's time of silence. */
  private static final long MAX_BYTES = 256L << 20;

  @Override
  public void serve(PathRoutes.Call call) throws VfsException {
    long start = count(call.exchange(), "start", 0);
    long wanted = count(call.exchange(), "length", MAX_BYTES);
    if (wanted > MAX_BYTES) {
      throw Problem.badRequest("length is at most " + MAX_BYTES + "; ask for several ranges.");
    }
    try (Admission.Slot unused = admission.transfer(call.viewer());
        Download file = call.drive().read(call.path())) {
      new Conditions(call.exchange().headers()).requireUnchanged(file.entry());
      long length = Math.max(0, Math.min(wanted, file.entry().size() - start));
      Hasher hasher = Hashing.sha256().newHasher();
      for (long done = 0; done < length; ) {
        ByteBuffer bytes = FileSender.next(file, start + done, length - done);
        done += bytes.remaining();
        hasher.putBytes(bytes);
      }
      call.exchange()
          .sendJson(
              200,
              Json.object()
                  .put("sha256", hasher.hash().toString())
                  .put("start", start)
                  .put("length", length)
                  .put("etag", Conditions.quote(file.entry().etag())));
    }
  }

  private static long count(Exchange exchange, String name, long standard) {
    String text = exchange.parameter(name);
    return text == null ? standard : Values.count(name, text);
  }
}
