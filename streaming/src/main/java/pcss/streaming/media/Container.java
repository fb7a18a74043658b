package pcss.streaming.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The formats that ffmpeg is given. Each holds its media itself: playlists, scripts and patterns of
 * file names are left out, since they make ffmpeg open what they name.
 */
public enum Container {
  /** Also QuickTime and 3GP. Their references to other files are off unless asked for. */
  MP4("mov", "....(ftyp|moov|mdat|wide)|\\x00...(free|skip|pnot|styp|uuid)"),
  MATROSKA("matroska", "\032\105\337\243"),
  AVI("avi", "RIFF....(AVI[ X\031]|AMV )"),
  ASF("asf", "\060\046\262\165"),
  FLV("flv", "FLV\001"),
  OGG("ogg", "OggS"),
  PROGRAM_STREAM("mpeg", "\\x00{2,}\001\272|RIFF....CDXA"),
  MXF("mxf", "\006\016\\+\064\002\005\001\001"),
  NUT("nut", "nut/multimedia container\\x00"),
  REAL_MEDIA("rm", "\\.RMF\\x00"),
  WTV("wtv", "\267\330\\x00\040\067\111\332\021"),
  GXF("gxf", "\\x00{4}\001\274"),
  DV("dv", "\037\007\\x00[\077\277]"),
  DAHUA("dhav", "DHAV[\360\361\374\375]|DAHUA.{1019}DHAV"),
  FLASH("swf", "[FC]WS[\001-\010\013-\037]"),
  BINK("bink", "(BIK[bf-ik]|KB2[adf-k]).{7}\\x00"),
  SMACKER("smk", "SMK[24]..\\x00\\x00"),
  IVF("ivf", "DKIF\\x00"),
  Y4M("yuv4mpegpipe", "YUV4MPEG2 "),
  GIF("gif", "GIF8[79]a"),
  ANIMATED_PNG("apng", "\211PNG.{29,512}acTL"),
  H264("h264", "\\x00{2,3}\001[\006\011\047\107\147]"),
  HEVC("hevc", "\\x00{2,3}\001[\100\106\116]\001"),
  AV1("obu", "\022\\x00\012"),
  MPEG_VIDEO("mpegvideo", "\\x00\\x00\001\263"),
  MPEG4_VIDEO("m4v", "\\x00\\x00\001\260"),
  MP3("mp3", "ID3[\002-\004]"),
  FLAC("flac", "fLaC"),
  WAV("wav", "RIFF....WAVE"),
  /** Last, since a recording may start anywhere in a packet. Text has no zero byte. */
  TRANSPORT_STREAM("mpegts", "(?=.*\\x00).{0,203}((G.{187}){4}|(G.{191}){4}|(G.{203}){4})");

  /** How much of a file's start tells its container. */
  public static final int HEAD_BYTES = 1128;

  private final String demuxer;
  private final Pattern start;

  Container(String demuxer, String start) {
    this.demuxer = demuxer;
    this.start = Pattern.compile(start, Pattern.DOTALL);
  }

  /** Tells a file by its first {@link #HEAD_BYTES} bytes, and never by its name. */
  public static Optional<Container> of(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, HEAD_BYTES), ISO_8859_1);
    return Stream.of(values()).filter(kind -> kind.start.matcher(text).lookingAt()).findFirst();
  }

  /** ffmpeg's name for it. */
  public String demuxer() {
    return demuxer;
  }
}
