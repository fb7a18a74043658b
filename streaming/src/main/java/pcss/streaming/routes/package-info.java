/** What the planner reads and writes: a case, a plan, and their forms as JSON and SVG. */
@NullMarked
package pcss.streaming.routes;

import org.jspecify.annotations.NullMarked;
