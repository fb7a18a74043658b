package pcss.streaming.segments;

import java.nio.ByteBuffer;

/**
 * Measures the uncompressed header of a VP9 frame (section 6.2 of the bitstream's specification),
 * so that no player has to parse one. It knows the frames that our encoder makes: profile 0, shown,
 * error resilient and without segmentation.
 */
final class FrameHeader {
  private static final int REFERENCES = 3;
  private static final int MIN_TILE_BLOCKS = 4;
  private static final int MAX_TILE_BLOCKS = 64;

  private final ByteBuffer frame;
  private int position;

  private FrameHeader(ByteBuffer frame) {
    this.frame = frame;
  }

  /** The header's length before its padding, in a frame that is {@code width} pixels wide. */
  static int bits(ByteBuffer frame, int width) {
    FrameHeader header = new FrameHeader(frame);
    header.frameKind(width);
    header.skip(2); // frame_context_idx
    header.loopFilter();
    header.quantizers();
    header.expect(1, 0); // segmentation_enabled
    header.tiles(width);
    header.skip(16); // header_size_in_bytes
    return header.position;
  }

  private void frameKind(int width) {
    expect(5, 0b10_00_0); // frame_marker, profile, show_existing_frame
    boolean key = !flag();
    expect(2, 0b11); // show_frame, error_resilient_mode
    if (key) {
      expect(24, 0x498342);
      skip(4); // color_space, color_range
      size(width);
      skipIfFlagged(32); // render_size
      return;
    }
    skip(8 + REFERENCES * 4); // refresh_frame_flags; ref_frame_idx and sign_bias of each
    boolean sizeOfReference = false;
    for (int i = 0; i < REFERENCES && !sizeOfReference; i++) {
      sizeOfReference = flag();
    }
    if (!sizeOfReference) {
      size(width);
    }
    skipIfFlagged(32); // render_size
    skip(1); // allow_high_precision_mv
    skip(flag() ? 0 : 2); // interpolation_filter
  }

  private void size(int width) {
    expect(16, width - 1);
    skip(16);
  }

  private void loopFilter() {
    skip(6 + 3); // level, sharpness
    boolean hasDeltas = flag();
    if (hasDeltas && flag()) {
      for (int delta = 0; delta < 4 + 2; delta++) {
        skipIfFlagged(7);
      }
    }
  }

  private void quantizers() {
    skip(8); // base_q_idx
    for (int delta = 0; delta < 3; delta++) {
      skipIfFlagged(5);
    }
  }

  private void tiles(int width) {
    int blocks = (width + 63) / 64;
    int columnsLog2 = 0;
    while (MAX_TILE_BLOCKS << columnsLog2 < blocks) {
      columnsLog2++;
    }
    while (blocks >> (columnsLog2 + 1) >= MIN_TILE_BLOCKS && flag()) {
      columnsLog2++;
    }
    skipIfFlagged(1); // tile_rows_log2
  }

  private void expect(int bits, int expected) {
    for (int bit = bits - 1; bit >= 0; bit--) {
      if (flag() != ((expected >> bit & 1) == 1)) {
        throw new IllegalArgumentException("This libvpx makes frames that pcss cannot layer.");
      }
    }
  }

  private void skipIfFlagged(int bits) {
    skip(flag() ? bits : 0);
  }

  private void skip(int bits) {
    position += bits;
  }

  private boolean flag() {
    int bit = position++;
    return (frame.get(bit / 8) >> (7 - bit % 8) & 1) == 1;
  }
}
