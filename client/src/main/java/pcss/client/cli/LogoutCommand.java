package pcss.client.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import pcss.client.PcssClient;
import pcss.client.PcssException;
import pcss.client.PcssException.Reason;
import pcss.client.logins.Login;
import pcss.client.logins.Logins;
import pcss.client.wire.Urls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "logout",
    description = "Forget the stored login, and revoke its token and the key of pcss mount.")
final class LogoutCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Logins logins = output.terminal().logins();
    Login login = logins.currentStored();
    logins.store(logins.stored().stream().filter(other -> !other.equals(login)).toList());
    try (PcssClient client = login.client().patience(Duration.ZERO).build()) {
      new MountKey(logins.folder()).revoke(client);
      revokeToken(client, login);
    } catch (PcssException e) {
      if (e.reason() != Reason.UNAUTHENTICATED) {
        throw new IOException(
            "The login is forgotten here, but its token could not be revoked: " + e.getMessage(),
            e);
      }
    }
    output.line("Logged out " + login + ".", json -> json.put("user", login.user()));
    return 0;
  }

  /** Leaves a token that the user brought, which may be in use elsewhere. */
  static void revokeToken(PcssClient client, Login login) throws IOException {
    try {
      if (login.tokenId() != null) {
        client.call("DELETE", "/me/tokens/" + Urls.encode(login.tokenId()), null);
      }
    } catch (PcssException e) {
      if (e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
    }
  }
}
