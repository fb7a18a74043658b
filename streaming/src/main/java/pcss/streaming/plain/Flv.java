package pcss.streaming.plain;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The packets of an FLV file of H.264 and AAC. It is the simplest format in which ffmpeg gives them
 * as MP4 holds them.
 *
 * @param configuration H.264's parameter sets
 */
record Flv(Fields configuration, List<byte[]> pictures, List<byte[]> sounds) {
  private static final int FILE_HEAD_BYTES = 13;
  private static final int TAG_HEAD_BYTES = 11;
  private static final int TAG_TAIL_BYTES = 4;
  private static final int AUDIO_TAG = 8;
  private static final int VIDEO_TAG = 9;
  private static final int AUDIO_HEAD_BYTES = 2;
  private static final int VIDEO_HEAD_BYTES = 5;
  private static final int CONFIGURATION = 0;
  private static final int PACKET = 1;

  static Flv read(byte[] file) {
    Flv flv = new Flv(new Fields(), new ArrayList<>(), new ArrayList<>());
    for (int tag = FILE_HEAD_BYTES; tag < file.length; ) {
      int start = tag + TAG_HEAD_BYTES;
      int end = start + (ByteBuffer.wrap(file).getInt(tag) & 0xFFFFFF);
      int kind = file[start + 1];
      if (file[tag] == AUDIO_TAG && kind == PACKET) {
        flv.sounds.add(Arrays.copyOfRange(file, start + AUDIO_HEAD_BYTES, end));
      } else if (file[tag] == VIDEO_TAG && kind == PACKET) {
        flv.pictures.add(Arrays.copyOfRange(file, start + VIDEO_HEAD_BYTES, end));
      } else if (file[tag] == VIDEO_TAG && kind == CONFIGURATION) {
        flv.configuration.add(Arrays.copyOfRange(file, start + VIDEO_HEAD_BYTES, end));
      }
      tag = end + TAG_TAIL_BYTES;
    }
    return flv;
  }
}
