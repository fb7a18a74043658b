package pcss.streaming.encoding;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The functions of the system's libvpx that we call, on platforms whose long has 64 bits. */
interface Libvpx extends Library {
  static Libvpx load() throws EncodingException {
    try {
      if (Native.LONG_SIZE != Long.BYTES) {
        throw new EncodingException("Video needs a 64-bit server.");
      }
      return Native.load("vpx", Libvpx.class);
    } catch (LinkageError e) {
      throw new EncodingException(
          "Video needs libvpx on the server, and a data directory that is not mounted noexec;"
              + " install it, such as with Debian's ffmpeg.",
          e);
    }
  }

  Pointer vpx_codec_vp9_cx();

  int vpx_codec_enc_config_default(Pointer codec, Pointer config, int usage);

  int vpx_codec_enc_init_ver(Pointer context, Pointer codec, Pointer config, long flags, int abi);

  int vpx_codec_control_(Pointer context, int control, Object... value);

  Pointer vpx_img_wrap(Pointer image, int format, int width, int height, int align, Pointer data);

  int vpx_codec_encode(
      Pointer context, Pointer image, long time, long duration, long flags, long deadline);

  @Nullable Pointer vpx_codec_get_cx_data(Pointer context, Pointer iterator);

  String vpx_codec_err_to_string(int status);

  int vpx_codec_destroy(Pointer context);
}
