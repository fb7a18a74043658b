/** The tracker: who watches what, what the network can carry, and who therefore sends to whom. */
@NullMarked
package pcss.streaming.tracker;

import org.jspecify.annotations.NullMarked;
