/** Certificates, invites, and the TLS that every cluster port speaks. */
@NullMarked
package pcss.supernode.cluster.trust;

import org.jspecify.annotations.NullMarked;
