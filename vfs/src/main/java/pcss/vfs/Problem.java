package pcss.vfs;

/**
 * Something wrong in a data directory.
 *
 * @param subject what is affected: a file's drive and path, or a part of the directory
 */
public record Problem(String subject, String detail) {
  @Override
  public String toString() {
    return subject + ": " + detail;
  }
}
