package pcss.supernode.metrics;

import java.util.ArrayList;
import java.util.List;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.LoginLog;
import pcss.supernode.accounts.LoginLog.Outcome;
import pcss.supernode.accounts.LoginLog.Way;
import pcss.supernode.accounts.User;
import pcss.supernode.peers.Traffic;
import pcss.supernode.shares.Share;
import pcss.supernode.shares.Shares;
import pcss.vfs.VfsException;

/** Users, their logins and their shares. */
public record AccountMetrics(Accounts accounts, Shares shares, Traffic traffic)
    implements Metrics.Source {
  @Override
  public void report(Sheet sheet) throws VfsException {
    for (Way way : Way.values()) {
      for (Outcome outcome : Outcome.values()) {
        sheet.counter(
            "logins",
            "Credentials that were shown to this node.",
            accounts.authenticator().log().count(way, outcome),
            "way",
            LoginLog.label(way),
            "outcome",
            LoginLog.label(outcome));
      }
    }
    sheet.counter("audit_lost_lines", "Lines that could not be written.", accounts.audit().lost());
    List<User> users = accounts.users();
    sheet.gauge("users", "Accounts, also disabled ones.", users.size());
    List<Share> all = new ArrayList<>();
    for (User user : users) {
      all.addAll(shares.madeBy(user));
    }
    long links = all.stream().filter(Share::isLink).count();
    String help = "Links, and folders that are shared with a user.";
    sheet.gauge("shares", help, links, "kind", "link");
    sheet.gauge("shares", help, all.size() - links, "kind", "folder");
    reportDelivery(all.stream().filter(Share::peers).toList(), sheet);
  }

  private void reportDelivery(List<Share> withPeers, Sheet sheet) throws VfsException {
    long origin = 0;
    long peers = 0;
    for (Share share : withPeers) {
      Traffic.Bytes bytes = traffic.of(share.id());
      origin += bytes.origin();
      peers += bytes.peers();
    }
    String help = "What the shares that now have peer delivery have delivered.";
    sheet.gauge("peer_link_bytes", help, origin, "from", "nodes");
    sheet.gauge("peer_link_bytes", help, peers, "from", "peers");
  }
}
