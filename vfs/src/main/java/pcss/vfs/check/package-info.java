/**
 * Checks, backs up and exports a data directory from outside, whether or not it is being served.
 */
@NullMarked
package pcss.vfs.check;

import org.jspecify.annotations.NullMarked;
