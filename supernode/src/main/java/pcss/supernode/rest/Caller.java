package pcss.supernode.rest;

import java.net.InetAddress;
import java.security.Principal;
import pcss.supernode.accounts.Login;
import pcss.supernode.accounts.User;
import pcss.supernode.shares.Home;

/**
 * The user who sent a request, and the only tree that it can reach.
 *
 * @param from the address of the connection
 * @param origin the scheme, host and port by which the caller knows this node
 * @param byCookie whether a browser's session stood for the user
 */
record Caller(Login login, Home home, InetAddress from, String origin, boolean byCookie)
    implements Principal {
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

  Viewer viewer() {
    return Viewer.user(login, home);
  }
}
