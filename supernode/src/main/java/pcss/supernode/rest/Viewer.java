package pcss.supernode.rest;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import pcss.supernode.accounts.Login;
import pcss.supernode.shares.Home;
import pcss.supernode.shares.ShareLink;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/**
 * Whoever a request is served for: a user, or the visitor of a link.
 *
 * @param budget names the allowance in {@link Admission} that the request counts against
 * @param login throws a {@link Problem} once the credential is revoked
 */
record Viewer(Home home, long budget, Runnable login) {
  static Viewer user(Login login, Home home) {
    return new Viewer(
        home,
        login.user().driveId(),
        () -> {
          if (!login.valid()) {
            throw Logins.refusal("The login was revoked.");
          }
        });
  }

  /** All visitors of one owner's links share an allowance, which is not the owner's own. */
  static Viewer visitor(ShareLink link) {
    return new Viewer(link.home(), -link.home().own().id(), () -> {});
  }

  /** For transfers, which can outlast the credential or the share that began them. */
  void requireStillAllowed(Drive drive) throws VfsException {
    login.run();
    drive.requireAccess(false);
  }

  /** The body of an upload, which fails as soon as the login is revoked. */
  InputStream whileValid(InputStream body) {
    return new FilterInputStream(body) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        try {
          login.run();
        } catch (Problem revoked) {
          throw new IOException(revoked);
        }
        return count;
      }
    };
  }
}
