/** Internal: who the user is, from the environment or from what {@code pcss login} stored. */
@NullMarked
package pcss.client.logins;

import org.jspecify.annotations.NullMarked;
