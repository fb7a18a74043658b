/**
 * Who may log in. {@link pcss.supernode.accounts.Accounts} changes users and their credentials, and
 * {@link pcss.supernode.accounts.Authenticator} checks them for every protocol.
 */
@NullMarked
package pcss.supernode.accounts;

import org.jspecify.annotations.NullMarked;
