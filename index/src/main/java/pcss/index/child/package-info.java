/** Reads users' files in a child process, so that no file can hang or exhaust the server. */
@NullMarked
package pcss.index.child;

import org.jspecify.annotations.NullMarked;
