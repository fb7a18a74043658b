/** RTDc: a cache of lookups that weighs requests by distance, and works with its neighbours. */
@NullMarked
package pcss.caching.rtdc;

import org.jspecify.annotations.NullMarked;
