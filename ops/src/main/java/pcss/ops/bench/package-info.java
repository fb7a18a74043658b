/** Benchmarks that start the product and its peers as real processes, and take turns at them. */
@NullMarked
package pcss.ops.bench;

import org.jspecify.annotations.NullMarked;
