package pcss.supernode.sftp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramerTest {
  @Test
  void packetsComeOutWholeHoweverTheBytesArrive() {
    Random random = new Random(1);
    ByteBuffer stream = ByteBuffer.allocate(1 << 20);
    List<ByteBuffer> sent = new ArrayList<>();
    while (stream.remaining() > 100) {
      byte[] packet = new byte[random.nextInt(5, 9)];
      random.nextBytes(packet);
      sent.add(ByteBuffer.wrap(packet));
      stream.putInt(packet.length).put(packet);
    }
    Framer framer = new Framer();
    List<ByteBuffer> received = new ArrayList<>();
    Consumer<byte[]> receiver =
        packet -> {
          received.add(ByteBuffer.wrap(packet.clone()));
          framer.recycle(packet);
        };
    for (int at = 0, step; at < stream.position(); at += step) {
      step = Math.min(random.nextInt(30), stream.position() - at);
      assertThat(framer.add(stream.slice(at, step), receiver)).isTrue();
    }
    assertThat(received).isEqualTo(sent);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4, -1, Framer.MAX_PACKET + 1})
  void anImpossibleLengthEndsTheStream(int length) {
    List<byte[]> received = new ArrayList<>();
    assertThat(new Framer().add(ByteBuffer.allocate(99).putInt(0, length), received::add))
        .isFalse();
    assertThat(received).isEmpty();
  }
}
