/** The namespace's SQLite tables, one class each, with no rules about what may change. Internal. */
@NullMarked
package pcss.vfs.tables;

import org.jspecify.annotations.NullMarked;
