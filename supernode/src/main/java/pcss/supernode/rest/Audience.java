package pcss.supernode.rest;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import pcss.supernode.accounts.Login;
import pcss.supernode.shares.Home;
import pcss.supernode.shares.ShareLink;

/**
 * Somebody who may ask for streams: a user, or the visitor of a link.
 *
 * @param link the link's id; null for a user
 * @param principal names them in a ticket
 * @param signer vouches for a text with their credential
 */
record Audience(
    Viewer viewer,
    @Nullable String link,
    boolean allowsPeers,
    String principal,
    UnaryOperator<String> signer) {
  static Audience of(Login login, Home home) {
    return new Audience(
        Viewer.user(login, home), null, false, "u" + login.user().name(), login::sign);
  }

  static Audience of(ShareLink link, String id) {
    return new Audience(Viewer.visitor(link), id, link.allowsPeers(), "l" + id, link::sign);
  }
}
