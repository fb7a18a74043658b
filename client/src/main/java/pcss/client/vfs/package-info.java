/**
 * Internal: the Commons VFS provider of {@code pcss://} and {@code pcsss://}, which {@code
 * META-INF/vfs-providers.xml} registers.
 */
@NullMarked
package pcss.client.vfs;

import org.jspecify.annotations.NullMarked;
