/** The only ways in which the namespace changes, and their encoding. Internal. */
@NullMarked
package pcss.vfs.commands;

import org.jspecify.annotations.NullMarked;
