package pcss.supernode.cluster.roster;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import pcss.vfs.VfsException;

/** The JSON of the cluster's records and messages. Unknown fields are a later release's. */
public final class Documents {
  private static final ObjectMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();

  private Documents() {}

  public static byte[] write(Record value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot encode " + value.getClass(), e);
    }
  }

  /** As {@link #read}, for the dependents of a future. */
  public static <T extends Record> T readUnchecked(byte[] json, Class<T> type) {
    try {
      return read(json, type);
    } catch (VfsException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T extends Record> T read(byte[] json, Class<T> type) throws VfsException {
    try {
      return JSON.readValue(json, type);
    } catch (IOException e) {
      throw new VfsException(
          VfsException.Reason.INVALID,
          "The cluster's " + type.getSimpleName() + " record cannot be read.",
          e);
    }
  }
}
