package pcss.vfs.commands;

/**
 * A command with all that it needs from the outside world.
 *
 * @param id unique; a second envelope with this id gets the first one's outcome. The rows that the
 *     command makes are numbered from here up.
 * @param time milliseconds since 1970
 * @param drive the one tree that the command may touch, or {@link #NO_DRIVE}
 */
public record Envelope(long id, long time, long drive, Command command) {
  public static final long NO_DRIVE = 0;
}
