package pcss.supernode.accounts;

import java.time.Instant;

/** A revocable stand-in for a password, without its secret. */
public record Token(String id, String name, Instant created) {
  /** A new token with its secret, which is not stored and cannot be shown again. */
  public record Issued(Token token, String secret) {}
}
