package pcss.supernode.accounts;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * A user with their credentials, and its stored form. The JSON is spelled out field by field so
 * that renaming something in Java cannot change what is on disk.
 */
record Account(
    User user,
    String passwordHash,
    List<SshKey> keys,
    List<HashedToken> tokens,
    List<Session> sessions) {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A token and the SHA-256 of its secret. */
  record HashedToken(Token token, String hash) {}

  /** A browser's login, by the SHA-256 of its secret. */
  record Session(String hash, Instant expires) {}

  Account {
    sessions = List.copyOf(sessions);
    keys = List.copyOf(keys);
    tokens = List.copyOf(tokens);
  }

  String name() {
    return user.name();
  }

  boolean disabled() {
    return user.disabled();
  }

  boolean isActiveAdmin() {
    return user.admin() && !user.disabled();
  }

  Account withKeys(List<SshKey> changed) {
    return new Account(user, passwordHash, changed, tokens, sessions);
  }

  Account withTokens(List<HashedToken> changed) {
    return new Account(user, passwordHash, keys, changed, sessions);
  }

  Account withSessions(List<Session> changed) {
    return new Account(user, passwordHash, keys, tokens, changed);
  }

  String toJson() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("format", FORMAT)
            .put("name", user.name())
            .put("drive", user.driveId())
            .put("admin", user.admin())
            .put("disabled", user.disabled())
            .put("password", passwordHash);
    ArrayNode storedKeys = json.putArray("keys");
    for (SshKey key : keys) {
      storedKeys
          .addObject()
          .put("id", key.id())
          .put("key", key.key())
          .put("comment", key.comment())
          .put("fingerprint", key.fingerprint())
          .put("created", key.created().toString());
    }
    ArrayNode storedTokens = json.putArray("tokens");
    for (HashedToken hashed : tokens) {
      storedTokens
          .addObject()
          .put("id", hashed.token().id())
          .put("name", hashed.token().name())
          .put("created", hashed.token().created().toString())
          .put("sha256", hashed.hash());
    }
    ArrayNode storedSessions = json.putArray("sessions");
    for (Session session : sessions) {
      storedSessions
          .addObject()
          .put("sha256", session.hash())
          .put("expires", session.expires().toString());
    }
    return json.toString();
  }

  static Account fromJson(String recordKey, String text) throws VfsException {
    try {
      JsonNode json = JSON.readTree(text);
      if (json.required("format").asInt() > FORMAT) {
        throw new VfsException(
            Reason.UNAVAILABLE, "The accounts were written by a newer pcss; upgrade this one.");
      }
      List<SshKey> keys = new ArrayList<>();
      for (JsonNode key : json.required("keys")) {
        keys.add(
            new SshKey(
                text(key, "id"),
                text(key, "key"),
                text(key, "comment"),
                text(key, "fingerprint"),
                Instant.parse(text(key, "created"))));
      }
      List<HashedToken> tokens = new ArrayList<>();
      for (JsonNode token : json.required("tokens")) {
        Instant created = Instant.parse(text(token, "created"));
        tokens.add(
            new HashedToken(
                new Token(text(token, "id"), text(token, "name"), created), text(token, "sha256")));
      }
      List<Session> sessions = new ArrayList<>();
      for (JsonNode session : json.path("sessions")) {
        sessions.add(new Session(text(session, "sha256"), Instant.parse(text(session, "expires"))));
      }
      User user =
          new User(
              json.required("drive").asLong(),
              text(json, "name"),
              json.required("admin").asBoolean(),
              json.required("disabled").asBoolean());
      return new Account(user, text(json, "password"), keys, tokens, sessions);
    } catch (JsonProcessingException | IllegalArgumentException | DateTimeException e) {
      throw new VfsException(Reason.CORRUPT, "The record " + recordKey + " is damaged.", e);
    }
  }

  private static String text(JsonNode json, String field) {
    return json.required(field).asText();
  }
}
