/**
 * SFTP version 3 with OpenSSH's extensions. Apache MINA SSHD carries the connection; the subsystem
 * is ours, because MINA's is built on NIO paths and channels, which cannot follow a rename, sync on
 * close or report a quota on write.
 */
@NullMarked
package pcss.supernode.sftp;

import org.jspecify.annotations.NullMarked;
