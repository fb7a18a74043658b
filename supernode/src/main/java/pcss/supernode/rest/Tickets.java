package pcss.supernode.rest;

import java.time.Clock;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.Login;
import pcss.supernode.accounts.Secrets;
import pcss.supernode.shares.ShareLink;
import pcss.supernode.shares.Shares;
import pcss.vfs.VfsException;

/**
 * A ticket opens one stream on any node, from any origin and with no cookie. It is signed with the
 * credential that it was given for, and is checked against that and the file at every use.
 */
record Tickets(Accounts accounts, Shares shares, Clock clock) {
  static final Duration LIFETIME = Duration.ofHours(24);

  private static final Pattern FORM =
      Pattern.compile("(([ul])([^~]+)~([^~]+)~([0-9a-f]{32})~([0-9]{1,18}))~([0-9a-f]{64})");

  /** Whom a ticket stands for. {@code viewer} is its id at the tracker. */
  record Holder(Audience audience, String stream, String viewer) {}

  String issue(Audience audience, String stream) {
    long until = clock.instant().plus(LIFETIME).getEpochSecond();
    String text =
        String.join(
            "~", audience.principal(), stream, Secrets.unguessableId(), Long.toString(until));
    return text + "~" + audience.signer().apply(text);
  }

  Holder open(String ticket) throws VfsException {
    // A browser may or may not escape the at sign of a user name.
    Matcher parts = FORM.matcher(ticket.replace("%40", "@"));
    if (!parts.matches() || Long.parseLong(parts.group(6)) <= clock.instant().getEpochSecond()) {
      throw refusal();
    }
    String name = parts.group(3);
    Audience audience;
    if (parts.group(2).equals("u")) {
      Login login =
          accounts
              .signatures()
              .signer(name, parts.group(1), parts.group(7))
              .orElseThrow(Tickets::refusal);
      audience = Audience.of(login, shares.home(login.user()));
    } else {
      ShareLink link = shares.link(name);
      if (!link.hasSigned(parts.group(1), parts.group(7))) {
        throw refusal();
      }
      audience = Audience.of(link, name);
    }
    return new Holder(audience, parts.group(4), parts.group(5));
  }

  private static Problem refusal() {
    return new Problem(401, "This ticket is unknown or has expired, or its login has ended.")
        .with("WWW-Authenticate", "Bearer realm=\"pcss\"");
  }
}
