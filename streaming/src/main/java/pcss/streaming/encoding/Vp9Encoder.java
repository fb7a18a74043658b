package pcss.streaming.encoding;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.io.Closeable;
import java.util.stream.IntStream;
import pcss.streaming.segments.Layout;

/**
 * libvpx's VP9 encoder, set up for spatial layers. Its structures are written by offset, into
 * oversized and zeroed memory: from version to version they grow only at their ends.
 */
final class Vp9Encoder implements Closeable {
  static final int THREADS = Math.min(4, Runtime.getRuntime().availableProcessors());

  static final int MIN_QUANTIZER = 2;
  static final int MAX_QUANTIZER = 56;

  /** libvpx's fastest, without which two slow cores do not keep up with 720p30. */
  private static final int SPEED = 9;

  private static final int STRUCTURE_BYTES = 4096;
  private static final int ABI_MISMATCH = 3;
  private static final int MAX_ABI = 200;
  private static final int I420 = 0x102;
  private static final int FORCE_KEY_FRAME = 1;
  private static final int REAL_TIME = 1;

  private final Libvpx vpx;
  private final Layout layout;
  private final Memory context = structure();
  private final Memory image = structure();
  private final Memory iterator = structure();

  /** libvpx keeps a pointer to it. */
  private final Memory config = structure();

  private final Memory pixels;
  private long pictures;
  private int finest;

  Vp9Encoder(Libvpx vpx, Layout layout) throws EncodingException {
    this.vpx = vpx;
    this.layout = layout;
    Layout.Layer top = layout.layers().get(Ladder.LAYERS - 1);
    pixels = new Memory(3L * top.width() * top.height() / 2);
    vpx.vpx_img_wrap(image, I420, top.width(), top.height(), 1, pixels);
    check(vpx.vpx_codec_enc_config_default(vpx.vpx_codec_vp9_cx(), config, 0));
    configure(top);
    int status = ABI_MISMATCH;
    // Each version accepts only its own number, which only its headers tell.
    for (int abi = 1; status == ABI_MISMATCH && abi < MAX_ABI; abi++) {
      status = vpx.vpx_codec_enc_init_ver(context, vpx.vpx_codec_vp9_cx(), config, 0, abi);
    }
    check(status);
    control(39, 1); // VP9E_SET_SVC
    limitQuality(MIN_QUANTIZER);
    control(13, SPEED); // VP8E_SET_CPUUSED
    control(60, 0); // VP9E_SET_SVC_INTER_LAYER_PRED: on every picture
    control(36, 0); // VP9E_SET_AQ_MODE: none, which FrameHeader relies on
    control(55, 1); // VP9E_SET_ROW_MT
    control(33, 1); // VP9E_SET_TILE_COLUMNS
    control(46, 2); // VP9E_SET_COLOR_SPACE: BT.709
  }

  /** Fills in a {@code vpx_codec_enc_cfg_t}. */
  private void configure(Layout.Layer top) {
    int[] kilobits = layout.layers().stream().mapToInt(layer -> layer.bitrate() / 1000).toArray();
    int keyDistance = Layout.SEGMENT_SECONDS * layout.framesPerSecond();
    set(config, 4, THREADS); // g_threads
    set(config, 12, top.width(), top.height()); // g_w, g_h
    set(config, 28, 1, layout.framesPerSecond()); // g_timebase
    set(config, 36, 1); // g_error_resilient: without it, only all the layers together decode
    set(config, 44, 0, 0, 0); // g_lag_in_frames, rc_dropframe_thresh, rc_resize_allowed
    set(config, 72, 1); // rc_end_usage: constant bitrate
    set(config, 112, IntStream.of(kilobits).sum()); // rc_target_bitrate
    set(config, 116, MIN_QUANTIZER, MAX_QUANTIZER); // rc_min_quantizer, rc_max_quantizer
    set(config, 124, 50, 50); // rc_undershoot_pct, rc_overshoot_pct
    set(config, 132, 1000, 500, 600); // rc_buf_sz, rc_buf_initial_sz, rc_buf_optimal_sz
    set(config, 164, keyDistance, keyDistance); // kf_min_dist, kf_max_dist
    set(config, 172, kilobits.length); // ss_number_layers
    set(config, 196, kilobits); // ss_target_bitrate
    set(config, 216, 1); // ts_number_layers
    set(config, 240, 1); // ts_rate_decimator
    set(config, 328, kilobits); // layer_target_bitrate
  }

  /** Sets the finest quantizer from now on, with the rest of a {@code vpx_svc_extra_cfg_t}. */
  void limitQuality(int quantizer) throws EncodingException {
    if (quantizer == finest) {
      return;
    }
    finest = quantizer;
    try (Memory layers = structure()) {
      for (int layer = 0; layer < Ladder.LAYERS; layer++) {
        int offset = layer * Integer.BYTES;
        set(layers, offset, MAX_QUANTIZER); // max_quantizers
        set(layers, 48 + offset, finest); // min_quantizers
        set(layers, 96 + offset, 1); // scaling_factor_num
        set(layers, 144 + offset, Ladder.divisor(layer)); // scaling_factor_den
        set(layers, 192 + offset, SPEED); // speed_per_layer
      }
      control(41, layers); // VP9E_SET_SVC_PARAMETERS
    }
  }

  /** The length of a picture in I420. */
  int pictureBytes() {
    return (int) pixels.size();
  }

  /** Sets the picture that {@link #encode} takes from now on. */
  void show(byte[] picture) {
    pixels.write(0, picture, 0, picture.length);
  }

  /** The next superframe. */
  byte[] encode(boolean key) throws EncodingException {
    check(
        vpx.vpx_codec_encode(context, image, pictures++, 1, key ? FORCE_KEY_FRAME : 0, REAL_TIME));
    iterator.clear(Long.BYTES);
    Pointer packet = vpx.vpx_codec_get_cx_data(context, iterator);
    if (packet == null) {
      throw new EncodingException("libvpx dropped a picture.");
    }
    return packet.getPointer(8).getByteArray(0, (int) packet.getLong(16)); // data.frame.buf, sz
  }

  private void control(int id, Object value) throws EncodingException {
    check(vpx.vpx_codec_control_(context, id, value));
  }

  private void check(int status) throws EncodingException {
    if (status != 0) {
      throw new EncodingException("libvpx failed (" + vpx.vpx_codec_err_to_string(status) + ").");
    }
  }

  private static Memory structure() {
    Memory memory = new Memory(STRUCTURE_BYTES);
    memory.clear();
    return memory;
  }

  private static void set(Memory structure, int offset, int... values) {
    structure.write(offset, values, 0, values.length);
  }

  @Override
  public void close() {
    vpx.vpx_codec_destroy(context);
    pixels.close();
  }
}
