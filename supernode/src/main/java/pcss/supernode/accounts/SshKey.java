package pcss.supernode.accounts;

import java.time.Instant;

/**
 * A public key that logs its user in over SSH.
 *
 * @param key the type and the Base64 text, as in {@code authorized_keys}
 * @param fingerprint as {@code ssh-keygen -l} prints it
 */
public record SshKey(String id, String key, String comment, String fingerprint, Instant created) {}
