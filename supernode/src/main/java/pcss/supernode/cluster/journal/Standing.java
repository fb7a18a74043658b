package pcss.supernode.cluster.journal;

import java.util.List;

/**
 * One node's view of the log.
 *
 * @param leader the id of the node that it follows, or its own; empty text if it knows none
 * @param committed how far the log is committed, if this node leads and knows that; else -1
 * @param formerVoters not empty while the voters are being changed, when both sets must agree
 */
public record Standing(
    long term,
    String leader,
    long committed,
    List<String> voters,
    List<String> formerVoters,
    List<String> listeners) {
  /** Of a node whose server is down. It confirms nothing. */
  static final Standing UNKNOWN =
      new Standing(Long.MAX_VALUE, "", -1, List.of(), List.of(), List.of());

  /** Whether there are at least so many voters, and no change of them is half done. */
  public boolean hasVoters(int count) {
    return formerVoters.isEmpty() && voters.size() >= count;
  }
}
