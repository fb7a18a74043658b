package pcss.supernode.sftp;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import pcss.vfs.Entry;

/**
 * Describes entries as belonging to one user. The numbers are those of the data directory's owner,
 * so that a mount on the server's own machine needs no mapping.
 */
record Owner(String name, int uid, int gid) {
  private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
  private static final long HALF_YEAR_SECONDS = Duration.ofDays(182).toSeconds();

  static Owner of(Path directory) {
    try {
      return new Owner(
          "",
          (Integer) Files.getAttribute(directory, "unix:uid"),
          (Integer) Files.getAttribute(directory, "unix:gid"));
    } catch (IOException | UnsupportedOperationException e) {
      return new Owner("", 1000, 1000);
    }
  }

  Owner named(String user) {
    return new Owner(user, uid, gid);
  }

  void attributes(Entry entry, Reply reply) {
    int kind =
        switch (entry.type()) {
          case FILE -> 0100000;
          case FOLDER -> 0040000;
          case LINK -> 0120000;
        };
    reply
        .uint32(Request.HAS_SIZE | Request.HAS_OWNER | Request.HAS_MODE | Request.HAS_TIMES)
        .uint64(entry.size())
        .uint32(uid)
        .uint32(gid)
        .uint32(kind | entry.mode())
        .uint32(seconds(entry.accessed()))
        .uint32(seconds(entry.modified()));
  }

  private static long seconds(Instant time) {
    return Math.max(0, Math.min(0xffffffffL, time.getEpochSecond()));
  }

  /**
   * A line of {@code ls -l}, in UTC. Built by hand, because a formatter would dominate a listing.
   */
  String longName(String entryName, Entry entry, Instant now) {
    StringBuilder line = new StringBuilder(64 + entryName.length());
    line.append(entry.isFile() ? '-' : entry.isFolder() ? 'd' : 'l');
    for (int bit = 0; bit < 9; bit++) {
      boolean set = (entry.mode() & (0400 >> bit)) != 0;
      boolean special = bit % 3 == 2 && (entry.mode() & (04000 >> (bit / 3))) != 0;
      String letters =
          special ? (bit == 8 ? "Tt" : "Ss") : bit % 3 == 0 ? "-r" : bit % 3 == 1 ? "-w" : "-x";
      line.append(letters.charAt(set ? 1 : 0));
    }
    line.append("    1 ");
    for (int column = 0; column < 2; column++) {
      pad(line.append(name), 8 - name.length()).append(' ');
    }
    String size = Long.toString(entry.size());
    pad(line, 8 - size.length()).append(size).append(' ');
    long modified = seconds(entry.modified());
    LocalDateTime time = LocalDateTime.ofEpochSecond(modified, 0, ZoneOffset.UTC);
    line.append(MONTHS, 3 * time.getMonthValue() - 3, 3 * time.getMonthValue());
    line.append(time.getDayOfMonth() < 10 ? "  " : " ").append(time.getDayOfMonth());
    long age = now.getEpochSecond() - modified;
    if (age >= 0 && age < HALF_YEAR_SECONDS) {
      line.append(time.getHour() < 10 ? " 0" : " ").append(time.getHour());
      line.append(time.getMinute() < 10 ? ":0" : ":").append(time.getMinute());
    } else {
      line.append("  ").append(time.getYear());
    }
    return line.append(' ').append(entryName).toString();
  }

  @CanIgnoreReturnValue
  private static StringBuilder pad(StringBuilder line, int spaces) {
    return line.append("        ", 0, Math.max(0, spaces));
  }
}
