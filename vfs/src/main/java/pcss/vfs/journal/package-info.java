/** Puts commands in order, applies them to SQLite, and makes them durable. Internal. */
@NullMarked
package pcss.vfs.journal;

import org.jspecify.annotations.NullMarked;
