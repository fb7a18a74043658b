package pcss.supernode.cluster.link;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one node can ask of another. A code never changes its meaning. */
public enum Call {
  /** The only call that an invite allows. */
  JOIN(1, Lane.CONTROL),
  PING(2, Lane.CONTROL),
  /** The node's term, and if it leads, how far the journal is committed. */
  STANDING(3, Lane.CONTROL),
  SUBMIT(4, Lane.COMMANDS),
  AWAIT_POSITION(5, Lane.CONTROL),
  SNAPSHOT(6, Lane.CONTROL),
  SNAPSHOT_PART(7, Lane.FETCH),
  HOST_KEYS(8, Lane.CONTROL),
  STORE(9, Lane.PUSH),
  SECURE(10, Lane.PUSH),
  /** A chunk from the node's own store, or nothing. */
  FETCH(11, Lane.FETCH),
  /** A chunk through an edge node's cache. */
  FETCH_CACHED(12, Lane.FETCH),
  LEASED(13, Lane.SURVEYS),
  LACKING(14, Lane.SURVEYS),
  VERIFY(15, Lane.SURVEYS),
  /** A question for the tracker of video. */
  TRACK(16, Lane.SURVEYS),
  /** A chunk of a video's layer, through the node's own feed if need be. */
  RELAY(17, Lane.FETCH),
  /** One of the node's browsers that has a content. */
  FIND_PEER(18, Lane.PEERS),
  /** A message for one of the node's browsers. */
  SIGNAL(19, Lane.PEERS);

  /** Each has its own connection, so that bulk data does not hold up small calls. */
  enum Lane {
    CONTROL,
    COMMANDS,
    PUSH,
    FETCH,
    SURVEYS,
    PEERS
  }

  private static final Map<Integer, Call> BY_CODE =
      Arrays.stream(values()).collect(Collectors.toMap(call -> call.code, call -> call));

  final int code;
  final Lane lane;

  Call(int code, Lane lane) {
    this.code = code;
    this.lane = lane;
  }

  /** Null for a call of a later release. */
  static @Nullable Call of(int code) {
    return BY_CODE.get(code);
  }

  /**
   * Whether it is answered before the next call of its connection is read. A slow link then holds
   * back the caller, and does not fill this heap with answers.
   */
  boolean inOrder() {
    return this == STORE || this == FETCH || this == STANDING || lane == Lane.PEERS;
  }
}
