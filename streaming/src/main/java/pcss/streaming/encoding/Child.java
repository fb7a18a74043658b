package pcss.streaming.encoding;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The JVM that runs {@link EncoderMain}, with a folder of its own. Any thread may close it. */
final class Child implements Closeable {
  /** The work is in native code, so this JVM is tuned to start quickly and stay small. */
  private static final String JVM_OPTIONS =
      "-Xms16m -Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xlog:disable"
          + " -XX:+ExitOnOutOfMemoryError -XX:+DisplayVMOutputToStderr -XX:-CreateCoredumpOnCrash"
          + " -XX:+SuppressFatalErrorMessage";

  /** Nothing else is passed on, since the server's environment may hold passwords. */
  private static final Set<String> ENVIRONMENT =
      Set.of("PATH", "LD_LIBRARY_PATH", "LANG", "LC_ALL", "LC_CTYPE");

  private final Process process;
  private final Path folder;

  private Child(Process process, Path folder) {
    this.process = process;
    this.folder = folder;
  }

  static Child start(Order order, Path scratch) throws EncodingException {
    try {
      Path folder =
          Files.createTempDirectory(Files.createDirectories(scratch), "encoder").toAbsolutePath();
      try {
        Process process = command(order, folder).start();
        DataOutputStream input = new DataOutputStream(process.getOutputStream());
        Wire.write(order, input);
        input.flush();
        return new Child(process, folder);
      } catch (IOException e) {
        delete(folder);
        throw e;
      }
    } catch (IOException e) {
      throw new EncodingException(
          "The encoder could not start; the server may be out of disk space or memory.", e);
    }
  }

  private static ProcessBuilder command(Order order, Path folder) {
    List<String> command = new ArrayList<>();
    if (!order.live()) {
      command.add("nice");
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(command, JVM_OPTIONS.split(" "));
    Collections.addAll(command, "-Djna.tmpdir=" + folder, EncoderMain.class.getName());
    Collections.addAll(command, folder.toString(), Long.toString(ProcessHandle.current().pid()));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().retainAll(ENVIRONMENT);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  OutputStream input() {
    return process.getOutputStream();
  }

  InputStream output() {
    return process.getInputStream();
  }

  @Override
  public synchronized void close() {
    // An ffmpeg that this misses ends at its next write.
    List<ProcessHandle> ffmpegs = process.isAlive() ? process.descendants().toList() : List.of();
    process.destroyForcibly();
    ffmpegs.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
    delete(folder);
  }

  private static void delete(Path folder) {
    try {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      // Gone already, or left to whoever empties the scratch folder.
    }
  }
}
