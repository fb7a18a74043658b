package pcss.streaming.tracker;

import org.jspecify.annotations.Nullable;

/**
 * A viewer as the planner sees it. A report that leaves this as it was calls for no new plan.
 *
 * @param ceiling how many layers it can use
 * @param peer null unless it exchanges layers with other browsers
 */
record Seat(String viewer, Site site, int ceiling, boolean doorOnly, @Nullable Peer peer) {
  /**
   * A browser among others.
   *
   * @param cohort names those who watch near enough to it to want the same segments
   * @param capacity the bits a second that it can relay
   * @param suspect a peer that has failed it, or the empty string
   */
  record Peer(String id, String cohort, long capacity, String suspect) {}

  /**
   * One failure is taken for the sender's fault. After more, it is more likely this viewer that
   * cannot reach anybody, and it must not put every relay to rest.
   *
   * @param granted how many layers it has been getting, which bounds what it owes
   */
  static Seat of(Show show, Report report, int granted, String cohort) {
    Offer offer = report.offer();
    int ceiling = report.ceiling(show);
    Peer peer = null;
    if (offer != null && offer.avoid().size() <= 1) {
      long owed =
          (long) (offer.ratio() * show.cost(granted == 0 ? ceiling : Math.min(granted, ceiling)));
      peer =
          new Peer(
              offer.peer(), cohort, Math.min(offer.upload(), owed), String.join("", offer.avoid()));
    }
    return new Seat(report.viewer(), report.site(), ceiling, report.doorOnly(), peer);
  }
}
