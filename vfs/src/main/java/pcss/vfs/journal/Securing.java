package pcss.vfs.journal;

import pcss.vfs.VfsException;

/** Makes a command's chunks durable, and safe from collections that have begun. May run again. */
public interface Securing {
  void run() throws VfsException;
}
