package pcss.caching.maygh;

import java.net.InetAddress;
import java.net.UnknownHostException;

/** Tells which addresses are near each other: those of one /24, or for IPv6 of one /48. */
final class Prefix {
  /** The prefix of what is no address. It is near nothing. */
  static final long NONE = -1;

  private Prefix() {}

  static long of(String address) {
    // In brackets only a literal is accepted, so that no name is ever looked up.
    String literal =
        address.startsWith("[")
            ? address
            : address.contains(":") ? "[" + address + "]" : "[::ffff:" + address + "]";
    byte[] bytes;
    try {
      bytes = InetAddress.getByName(literal).getAddress();
    } catch (UnknownHostException e) {
      return NONE;
    }
    long prefix = bytes.length;
    for (int i = 0; i < (bytes.length == 4 ? 3 : 6); i++) {
      prefix = prefix << 8 | Byte.toUnsignedLong(bytes[i]);
    }
    return prefix;
  }
}
