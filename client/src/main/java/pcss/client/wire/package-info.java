/** Internal: the forms in which JSON, URLs and hashes travel. */
@NullMarked
package pcss.client.wire;

import org.jspecify.annotations.NullMarked;
