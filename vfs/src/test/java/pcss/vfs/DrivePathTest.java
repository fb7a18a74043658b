package pcss.vfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DrivePathTest {
  @Test
  void limitsAreInBytesAndTheErrorNamesThem() throws VfsException {
    assertThat(DrivePath.parse("\u65e5".repeat(85)).name()).hasSize(85);
    assertThatThrownBy(() -> DrivePath.parse("\u65e5".repeat(85) + "x"))
        .hasMessage("The name is too long: 256 bytes, and the limit is 255.");
    assertThat(DrivePath.parse("/abc".repeat(1024)).names()).hasSize(1024);
    assertThatThrownBy(() -> DrivePath.parse("/abc".repeat(1024) + "d"))
        .hasMessageContaining("4096");
  }

  @Test
  void anyTextIsRefusedOrMeansWhatItDoesOnLinux() throws VfsException {
    String[] parts = {"/", "/", ".", "..", "a", " ", "\\", "%2e", "\0", "\ud83d\ude00", "\ud83d"};
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String text =
          random
              .ints(random.nextInt(10), 0, parts.length)
              .mapToObj(part -> parts[part])
              .collect(Collectors.joining());
      String ascii = text.replace("\ud83d\ude00", "e");
      if (ascii.contains("\0") || ascii.contains("\ud83d")) {
        assertThatThrownBy(() -> DrivePath.parse(text)).isInstanceOf(VfsException.class);
      } else {
        assertThat(DrivePath.parse(text).toString().replace("\ud83d\ude00", "e"))
            .isEqualTo(Path.of("/" + ascii).normalize().toString());
      }
    }
  }
}
