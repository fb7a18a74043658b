/** Finds who sends each layer of a video to whom, along which links, and where relays help most. */
@NullMarked
package pcss.streaming.planner;

import org.jspecify.annotations.NullMarked;
