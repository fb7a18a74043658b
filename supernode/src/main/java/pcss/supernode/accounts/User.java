package pcss.supernode.accounts;

/** Someone who can log in, and the drive that is theirs. */
public record User(long driveId, String name, boolean admin, boolean disabled) {}
