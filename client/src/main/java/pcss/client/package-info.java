/**
 * The Java API of pcss; start at {@link pcss.client.PcssClient}. The packages below this one are
 * internal, and may change in any release.
 */
@NullMarked
package pcss.client;

import org.jspecify.annotations.NullMarked;
