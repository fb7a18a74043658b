/** Internal: the client commands, and what every {@code pcss} command shares. */
@NullMarked
package pcss.client.cli;

import org.jspecify.annotations.NullMarked;
