package pcss.supernode.rest;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.security.Principal;
import pcss.supernode.accounts.Login;
import pcss.supernode.accounts.User;
import pcss.vfs.drive.Drive;

/**
 * Who sent a request, and the only drive that it can reach.
 *
 * @param from the address of the connection
 */
record Caller(Login login, Drive drive, InetAddress from) implements Principal {
  /** The request attribute that carries the caller to Jersey. */
  static final String ATTRIBUTE = Caller.class.getName();

  static final String ADMIN = "admin";

  User user() {
    return login.user();
  }

  @Override
  public String getName() {
    return user().name();
  }

  /** For transfers, which can outlast the credential that began them. */
  void requireStillValid() {
    if (!login.valid()) {
      throw Logins.refusal("The login was revoked.");
    }
  }

  /** The body of an upload, which fails as soon as the login is revoked. */
  InputStream whileValid(InputStream body) {
    return new FilterInputStream(body) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        try {
          requireStillValid();
        } catch (Problem revoked) {
          throw new IOException(revoked);
        }
        return count;
      }
    };
  }
}
