package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static pcss.vfs.drive.Fixture.path;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.FileHandle.Flag;

/** Does the same random things to a drive and to a real directory, and compares them. */
class ModelTest {
  @RegisterExtension final Fixture f = new Fixture();

  private record Pair(FileHandle ours, FileChannel real, Object inode, boolean appends) {}

  private interface Action {
    Object run() throws IOException;
  }

  private final List<Pair> handles = new ArrayList<>();
  private final List<String> trace = new ArrayList<>();
  private Random random;
  private Path root;
  private int agreedSuccesses;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void aDriveBehavesAsARealDirectory(long seed) throws IOException {
    random = new Random(seed);
    root = Files.createDirectory(f.scratch.resolve("real"));
    for (int step = 1; step <= 1500; step++) {
      if (!handles.isEmpty() && random.nextInt(5) < 3) {
        useHandle(handles.get(random.nextInt(handles.size())));
      } else {
        usePaths(somePath(), somePath());
      }
      if (step % 100 == 0) {
        f.drive.history().emptyTrash();
        f.collect();
        compare("");
      }
      if (step % 500 == 0) {
        while (!handles.isEmpty()) {
          close(handles.get(0));
        }
        f.reopen();
        assertThat(f.drive.usage().used()).isEqualTo(compare(""));
      }
    }
    assertThat(agreedSuccesses).isGreaterThan(600);
  }

  private String somePath() {
    String path = String.valueOf("abcde".charAt(random.nextInt(5)));
    return random.nextInt(3) == 0 ? path + "/" + somePath() : path;
  }

  /** Mostly tiny, and often enough across several chunks. */
  private int someSize() {
    return random.nextInt(new int[] {10, 5000, 300_000, 1_500_000}[random.nextInt(4)]);
  }

  private byte[] someBytes() {
    return Fixture.random(random.nextInt(50), someSize());
  }

  /** Both must fail, or both must give the same result. Returns whether they succeeded. */
  private boolean both(String what, Action real, Action ours) {
    trace.add(what);
    Object expected = outcome(real);
    Object actual = outcome(ours);
    String context = String.join("\n", trace.subList(Math.max(0, trace.size() - 15), trace.size()));
    if (expected instanceof IOException) {
      assertThat(actual).as("%s\n%s", context, expected).isInstanceOf(VfsException.class);
      return false;
    }
    assertThat(actual).as(context).isEqualTo(expected);
    agreedSuccesses++;
    return true;
  }

  private interface Effect {
    void run() throws IOException;
  }

  private boolean bothDo(String what, Effect real, Effect ours) {
    return both(what, () -> done(real), () -> done(ours));
  }

  private static Object done(Effect effect) throws IOException {
    effect.run();
    return "done";
  }

  private static Object outcome(Action action) {
    try {
      return action.run();
    } catch (IOException e) {
      return e;
    }
  }

  private static void require(boolean condition) throws IOException {
    if (!condition) {
      throw new IOException("refused by the model");
    }
  }

  private void usePaths(String a, String b) throws IOException {
    Path real = root.resolve(a);
    Drive drive = f.drive;
    boolean isFolder = Files.isDirectory(real, LinkOption.NOFOLLOW_LINKS);
    switch (random.nextInt(13)) {
      case 0, 1, 2, 3 -> open(a);
      case 4 ->
          bothDo(
              "mkdir " + a,
              () -> Files.createDirectory(real),
              () -> drive.createFolder(path(a), 0755));
      case 5, 6 ->
          bothDo(
              "rename " + a + " " + b,
              () -> Files.move(real, root.resolve(b), StandardCopyOption.ATOMIC_MOVE),
              () -> drive.move(path(a), path(b), true, false));
      case 7 ->
          bothDo(
              "unlink " + a,
              () -> require(!isFolder && Files.deleteIfExists(real)),
              () -> drive.deleteFile(path(a)));
      case 8 ->
          bothDo(
              "rmdir " + a,
              () -> require(isFolder && Files.deleteIfExists(real)),
              () -> drive.deleteFolder(path(a)));
      case 9 ->
          bothDo(
              "link " + a + " " + b,
              () -> Files.createSymbolicLink(real, Path.of(b)),
              () -> drive.createLink(path(a), b));
      case 10 -> {
        // A whole-file write detaches open handles, which a real directory has no word for.
        if (Files.isDirectory(real.getParent()) && Files.isRegularFile(real) && !isOpen(real)) {
          byte[] bytes = someBytes();
          bothDo("put " + a, () -> Files.write(real, bytes), () -> f.put(a, bytes));
        }
      }
      case 11 -> {
        Path copy = root.resolve(b);
        if (Files.isRegularFile(real)
            && Files.isDirectory(copy.getParent())
            && !Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
          bothDo(
              "copy " + a + " " + b,
              () -> Files.copy(real, copy),
              () -> drive.copy(path(a), path(b), false));
        }
      }
      default -> both("read " + a, () -> Files.readAllBytes(real), () -> f.bytes(a));
    }
  }

  private static Object inode(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  private boolean isOpen(Path file) throws IOException {
    return handles.stream().map(Pair::inode).toList().contains(inode(file));
  }

  private void open(String name) throws IOException {
    if (handles.size() == 6) {
      close(handles.get(0));
    }
    Set<Flag> flags = EnumSet.of(Flag.READ, Flag.WRITE);
    Set<StandardOpenOption> options = EnumSet.of(StandardOpenOption.READ, StandardOpenOption.WRITE);
    if (random.nextInt(4) > 0) {
      flags.add(Flag.CREATE);
      options.add(StandardOpenOption.CREATE);
      if (random.nextInt(4) == 0) {
        flags.add(Flag.EXCLUSIVE);
        options.add(StandardOpenOption.CREATE_NEW);
      }
    }
    if (random.nextInt(5) == 0) {
      flags.add(Flag.TRUNCATE);
      options.add(StandardOpenOption.TRUNCATE_EXISTING);
    }
    if (random.nextInt(5) == 0) {
      flags.add(Flag.APPEND);
    }
    FileChannel[] real = new FileChannel[1];
    FileHandle[] ours = new FileHandle[1];
    if (bothDo(
        "open " + name + " " + flags,
        () -> real[0] = FileChannel.open(root.resolve(name), options),
        () -> ours[0] = f.drive.open(path(name), flags, 0644))) {
      handles.add(
          new Pair(ours[0], real[0], inode(root.resolve(name)), flags.contains(Flag.APPEND)));
    }
  }

  private void useHandle(Pair pair) throws IOException {
    long size = pair.real.size();
    long position = random.nextBoolean() && size < 3_000_000 ? size : someSize();
    String what = " handle " + handles.indexOf(pair) + " at " + position;
    switch (random.nextInt(11)) {
      case 0, 1, 2, 3 -> {
        byte[] bytes = someBytes();
        bothDo(
            "write " + bytes.length + what,
            () -> pair.real.write(ByteBuffer.wrap(bytes), pair.appends ? size : position),
            () -> pair.ours.write(position, ByteBuffer.wrap(bytes)));
      }
      case 4, 5 -> {
        ByteBuffer expected = ByteBuffer.allocate(someSize());
        ByteBuffer actual = ByteBuffer.allocate(expected.capacity());
        long from = random.nextLong(size + 2);
        pair.real.read(expected, from);
        pair.ours.read(from, actual);
        both("read from " + from + what, expected::flip, actual::flip);
      }
      case 6 ->
          bothDo(
              "truncate" + what,
              () -> resize(pair.real, position),
              () -> pair.ours.truncate(position));
      case 7 -> pair.ours.sync();
      case 8 -> close(pair);
      case 9 -> {
        Pair source = handles.get(random.nextInt(handles.size()));
        long from = random.nextLong(source.real.size() + 1);
        ByteBuffer part = ByteBuffer.allocate(someSize());
        source.real.read(part, from);
        both(
            "copy from " + from + what,
            () -> (long) pair.real.write(part.flip(), pair.appends ? size : position),
            () -> pair.ours.copyFrom(source.ours, from, part.capacity(), position));
      }
      default -> both("size" + what, () -> size, () -> pair.ours.stat().size());
    }
  }

  private static void resize(FileChannel file, long size) throws IOException {
    if (size > file.size()) {
      file.write(ByteBuffer.allocate(1), size - 1);
    }
    file.truncate(size);
  }

  private void close(Pair pair) throws IOException {
    trace.add("close handle " + handles.indexOf(pair));
    handles.remove(pair);
    pair.real.close();
    pair.ours.close();
  }

  /** Compares a folder and all below it, and returns the bytes in its files. */
  private long compare(String folder) throws IOException {
    List<Entry> entries = f.drive.list(path(folder), "", 100);
    assertThat(entries)
        .extracting(Entry::name)
        .containsExactlyInAnyOrder(root.resolve(folder).toFile().list());
    long bytes = 0;
    for (Entry entry : entries) {
      String name = entry.path().toString().substring(1);
      Path real = root.resolve(name);
      if (Files.isSymbolicLink(real)) {
        assertThat(entry.target()).isEqualTo(Files.readSymbolicLink(real).toString());
      } else if (Files.isDirectory(real)) {
        bytes += compare(name);
      } else {
        assertThat(entry.size()).isEqualTo(Files.size(real));
        assertThat(Arrays.mismatch(f.bytes(name), Files.readAllBytes(real))).as(name).isEqualTo(-1);
        bytes += entry.size();
      }
    }
    return bytes;
  }
}
