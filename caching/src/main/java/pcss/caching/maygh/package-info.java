/** Maygh: a directory of the browsers that hold content, which picks one to serve each request. */
@NullMarked
package pcss.caching.maygh;

import org.jspecify.annotations.NullMarked;
