package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.CatchUp;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.FileCommands;
import pcss.vfs.commands.Outcome;
import pcss.vfs.content.Draft;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;

/** Stores whole files in one drive, each all or nothing. */
record Putting(Backend backend, Scope scope, Lookups lookups, Quota quota) {
  private static final int BUFFER = 64 << 10;

  /** See {@link Drive#put(DrivePath, InputStream, long, Precondition, Instant, CatchUp)}. */
  Outcome put(
      DrivePath path,
      InputStream body,
      long length,
      Precondition precondition,
      @Nullable Instant modified,
      CatchUp current)
      throws IOException {
    try (Writing writing = new Writing(backend);
        Quota.Claim claim = quota.claim();
        Draft draft = writing.draft(0, Manifest.EMPTY)) {
      long replaced;
      try {
        replaced = admit(path, precondition, length, claim);
      } catch (VfsException perhapsStale) {
        current.await();
        replaced = admit(path, precondition, length, claim);
      }
      backend.volume().requireRoom(Math.max(0, length));
      byte[] buffer = new byte[length < 0 ? BUFFER : (int) Math.min(BUFFER, length + 1)];
      for (int count; (count = body.readNBytes(buffer, 0, buffer.length)) > 0; ) {
        Manifest.requireFits(draft.size(), count);
        claim.growTo(draft.size() + count - replaced);
        backend.volume().requireRoom(count);
        draft.write(draft.size(), ByteBuffer.wrap(buffer, 0, count));
      }
      if (length >= 0 && draft.size() != length) {
        throw new VfsException(
            Reason.INVALID, "The body has " + draft.size() + " bytes, not " + length + ".");
      }
      Manifest content = draft.finish();
      Outcome outcome =
          backend
              .namespace()
              .submit(
                  scope.drive(),
                  scope.confine(new FileCommands.PutFile(path, content, precondition, modified)),
                  () -> {
                    writing.secure(content);
                    current.await();
                    scope.access().require(true);
                  });
      claim.shrinkTo(0);
      backend.namespace().sync();
      return outcome;
    }
  }

  /**
   * Gives a path the content and time of a file of any drive. It is durable after the next sync.
   */
  Outcome adopt(DrivePath path, Download file, Precondition precondition) throws VfsException {
    backend.volume().requireRoom(0);
    try (Writing writing = new Writing(backend)) {
      Command put =
          new FileCommands.PutFile(path, file.content(), precondition, file.entry().modified());
      return writing.commit(scope.drive(), file.content(), scope.confine(put));
    }
  }

  /** Claims the room for a file, and returns the size of the one that it replaces. */
  private long admit(DrivePath path, Precondition precondition, long length, Quota.Claim claim)
      throws VfsException {
    long replaced = requireWritable(path, precondition);
    Manifest.requireFits(0, Math.max(0, length));
    claim.growTo(length - replaced);
    return replaced;
  }

  /** Throws if a file plainly cannot be put at a path, and returns the size of the one there. */
  @CanIgnoreReturnValue
  long requireWritable(DrivePath path, Precondition precondition) throws VfsException {
    scope.access().require(true);
    Place place;
    try {
      place = lookups.resolve(path, Resolver.Last.NEW_TARGET);
    } catch (VfsException e) {
      if (e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
      place = new Place(path, List.of(), path.name(), null);
    }
    long size = place.node() == null ? 0 : place.requireFile().size();
    place.require(precondition);
    return size;
  }
}
