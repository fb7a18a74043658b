package pcss.supernode.accounts;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What to change about a user. A null leaves that part as it is.
 *
 * @param quota in bytes; empty removes the quota
 */
public record UserChange(
    @Nullable String password,
    @Nullable OptionalLong quota,
    @Nullable Boolean admin,
    @Nullable Boolean disabled) {

  public static UserChange ofPassword(String password) {
    return new UserChange(password, null, null, null);
  }

  @Override
  public String toString() {
    return "UserChange[quota=" + quota + ", admin=" + admin + ", disabled=" + disabled + "]";
  }
}
