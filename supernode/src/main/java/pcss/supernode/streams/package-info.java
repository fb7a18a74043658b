/** Videos as layers: their records, their stored segments, and the jobs that encode them. */
@NullMarked
package pcss.supernode.streams;

import org.jspecify.annotations.NullMarked;
