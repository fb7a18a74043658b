package pcss.client.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.wire.PartFiles;
import pcss.client.wire.RemotePaths;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "put",
    description = "Upload files and folders.",
    footer = {"", "It skips what is unchanged, and resumes when it is run again."})
final class PutCommand extends TransferCommand {
  @Parameters(
      paramLabel = "LOCAL... REMOTE",
      arity = "1..*",
      hideParamSyntax = true,
      description = "REMOTE names the copy itself, unless it ends in /. LOCAL - is standard input.")
  private List<String> paths = new ArrayList<>();

  @Override
  void run(PcssClient drive) throws IOException, InterruptedException {
    Operands operands = Operands.of(paths);
    if (operands.sources().contains(STANDARD_STREAM) && operands.target().endsWith("/")) {
      throw new IOException("Standard input has no name; give the path of the file.");
    }
    Map<String, String> pairs = operands.pairs(PutCommand::nameOf);
    transfer(
        transfer -> {
          Upload upload = new Upload(drive, transfer);
          pairs.forEach((from, to) -> transfer.explore(from, () -> upload.top(from, to)));
        });
  }

  private static String nameOf(String local) {
    return Objects.toString(Path.of(local).toAbsolutePath().normalize().getFileName(), "");
  }

  private final class Upload {
    private final PcssClient drive;
    private final Transfer transfer;

    Upload(PcssClient drive, Transfer transfer) {
      this.drive = drive;
      this.transfer = transfer;
    }

    /** What the user named is followed if it is a link, and always compared by content. */
    void top(String from, String to) throws IOException {
      if (from.equals(STANDARD_STREAM)) {
        transfer.stream(from, () -> drive.write(to, output.terminal().in()).size());
        return;
      }
      Path local = Path.of(from);
      BasicFileAttributes attributes = Files.readAttributes(local, BasicFileAttributes.class);
      if (attributes.isOther()) {
        throw new IOException(local + " is a special file; to upload what it gives, use - with <.");
      }
      Entry old = drive.find(to).orElse(null);
      if (attributes.isDirectory()) {
        requireRecursive(local);
        folder(local, attributes, RemotePaths.normalize(to), old);
      } else if (old != null && old.isFolder()) {
        throw new IOException(
            old.path() + " is a folder; end it with / to put " + local + " inside.");
      } else {
        file(local, attributes, to, old);
      }
    }

    private void folder(
        Path local, BasicFileAttributes attributes, String remote, @Nullable Entry old)
        throws IOException {
      Map<String, Entry> there = new HashMap<>();
      if (old != null && old.isFolder()) {
        drive.list(remote).forEach(entry -> there.put(entry.name(), entry));
      } else {
        drive.createFolder(remote);
      }
      AtomicBoolean stirred = new AtomicBoolean(old == null || !Transfer.sameTime(attributes, old));
      try (DirectoryStream<Path> children = Files.newDirectoryStream(local)) {
        for (Path child : children) {
          String name = child.getFileName().toString();
          transfer.attempt(
              child,
              () -> {
                if (child(child, RemotePaths.child(remote, name), there.get(name))) {
                  stirred.set(true);
                }
              });
        }
      } catch (DirectoryIteratorException e) {
        throw e.getCause();
      }
      if (stirred.get() && !remote.equals("/")) {
        transfer.atEnd(local, () -> drive.setModified(remote, timeOf(attributes)));
      }
    }

    /** Returns whether this may change the time of the remote folder. */
    private boolean child(Path local, String remote, @Nullable Entry old) throws IOException {
      String name = local.getFileName().toString();
      if (!local.resolveSibling(name).equals(local)) {
        throw new IOException("The name is not valid UTF-8.");
      }
      BasicFileAttributes attributes =
          Files.readAttributes(local, BasicFileAttributes.class, NOFOLLOW_LINKS);
      if (attributes.isSymbolicLink() || attributes.isOther()) {
        transfer.leaveOut(local, attributes.isOther() ? "a special file" : "a symbolic link");
      } else if (PartFiles.isOne(name)) {
        transfer.leaveOut(local, "an unfinished download");
      } else if (old != null && old.link() != null) {
        throw new IOException(remote + " is a link, and is not written through.");
      } else if (attributes.isDirectory()) {
        transfer.explore(local, () -> folder(local, attributes, remote, old));
        return old == null;
      } else if (old != null && !checksum && Transfer.looksSame(attributes, old)) {
        transfer.skip();
      } else {
        file(local, attributes, remote, old);
        return true;
      }
      return false;
    }

    private void file(
        Path local, BasicFileAttributes attributes, String remote, @Nullable Entry old) {
      transfer.copy(
          local,
          attributes.size(),
          progress -> {
            if (old == null || !drive.sameContent(local, old)) {
              drive.upload(local, remote, progress);
              return true;
            }
            if (!Transfer.sameTime(attributes, old)) {
              drive.setModified(remote, timeOf(attributes));
            }
            return false;
          });
    }

    private static Instant timeOf(BasicFileAttributes attributes) {
      return Instant.ofEpochMilli(attributes.lastModifiedTime().toMillis());
    }
  }
}
