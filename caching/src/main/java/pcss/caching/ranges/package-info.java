/** HTTP's byte ranges, which a node and a desktop peer's gateway must read alike. */
@NullMarked
package pcss.caching.ranges;

import org.jspecify.annotations.NullMarked;
