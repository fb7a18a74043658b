/**
 * Keyword search over every drive of a storage. {@link pcss.index.SearchIndex} is the way in.
 *
 * <p>One thread, the {@code Indexer}, follows the change feed and makes every write to Lucene.
 * Documents that need a parser go to a child JVM, so that none can take the server's memory or
 * time. All that is kept here is derived, and is rebuilt when in doubt.
 */
@NullMarked
package pcss.index;

import org.jspecify.annotations.NullMarked;
