package pcss.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.lang.KeyValuePair;
import com.drew.metadata.Directory;
import com.drew.metadata.Metadata;
import com.drew.metadata.exif.ExifDirectoryBase;
import com.drew.metadata.heif.HeifDirectory;
import com.drew.metadata.iptc.IptcDirectory;
import com.drew.metadata.jpeg.JpegCommentDirectory;
import com.drew.metadata.png.PngDirectory;
import com.drew.metadata.xmp.XmpDirectory;
import com.drew.metadata.xmp.XmpReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the EXIF, IPTC and XMP tags that describe a photo in words. Runs only in the child JVM. */
final class PhotoTags {
  private static final List<Integer> EXIF =
      List.of(
          ExifDirectoryBase.TAG_IMAGE_DESCRIPTION,
          ExifDirectoryBase.TAG_WIN_TITLE,
          ExifDirectoryBase.TAG_WIN_SUBJECT,
          ExifDirectoryBase.TAG_WIN_KEYWORDS,
          ExifDirectoryBase.TAG_WIN_COMMENT,
          ExifDirectoryBase.TAG_WIN_AUTHOR,
          ExifDirectoryBase.TAG_USER_COMMENT,
          ExifDirectoryBase.TAG_ARTIST,
          ExifDirectoryBase.TAG_COPYRIGHT,
          ExifDirectoryBase.TAG_MAKE,
          ExifDirectoryBase.TAG_MODEL,
          ExifDirectoryBase.TAG_LENS_MODEL,
          ExifDirectoryBase.TAG_DATETIME_ORIGINAL);
  private static final List<Integer> IPTC =
      List.of(
          IptcDirectory.TAG_OBJECT_NAME,
          IptcDirectory.TAG_HEADLINE,
          IptcDirectory.TAG_CAPTION,
          IptcDirectory.TAG_KEYWORDS,
          IptcDirectory.TAG_BY_LINE,
          IptcDirectory.TAG_COPYRIGHT_NOTICE,
          IptcDirectory.TAG_SUB_LOCATION,
          IptcDirectory.TAG_CITY,
          IptcDirectory.TAG_PROVINCE_OR_STATE,
          IptcDirectory.TAG_COUNTRY_OR_PRIMARY_LOCATION_NAME);

  /** Captions, keywords, places, and the names given to faces. */
  private static final Pattern XMP =
      Pattern.compile(
          "(dc:(title|description|subject|creator|rights)|photoshop:(Headline|City|State|Country)"
              + "|lr:hierarchicalSubject|Iptc4xmpCore:Location|Iptc4xmpExt:PersonInImage"
              + "|.*/mwg-rs:Name|.*:PersonDisplayName)(\\[\\d+])?");

  private static final String XMP_END = "</x:xmpmeta>";

  private PhotoTags() {}

  /** One tag a line; nothing for a damaged photo. */
  static String read(Path file) {
    List<@Nullable String> tags = new ArrayList<>();
    try {
      Metadata metadata = ImageMetadataReader.readMetadata(file.toFile());
      if (metadata.containsDirectoryOfType(HeifDirectory.class)) {
        addXmpPacket(file, metadata);
      }
      for (Directory group : metadata.getDirectories()) {
        collect(group, tags);
      }
    } catch (IOException | ImageProcessingException | RuntimeException damaged) {
      return "";
    }
    return tags.stream()
        .map(tag -> tag == null ? "" : tag.trim())
        .filter(tag -> !tag.isEmpty())
        .distinct()
        .collect(Collectors.joining("\n"));
  }

  /** The library leaves out the XMP of HEIF files, which is where phones put captions. */
  private static void addXmpPacket(Path file, Metadata metadata) throws IOException {
    try (InputStream input = Files.newInputStream(file)) {
      byte[] head = input.readNBytes(Excerpt.MAX_TAG_BYTES);
      String text = new String(head, ISO_8859_1);
      int start = text.indexOf("<x:xmpmeta");
      int end = text.indexOf(XMP_END, start);
      if (start >= 0 && end >= 0) {
        new XmpReader().extract(Arrays.copyOfRange(head, start, end + XMP_END.length()), metadata);
      }
    }
  }

  private static void collect(Directory group, List<@Nullable String> tags) {
    if (group instanceof ExifDirectoryBase) {
      EXIF.forEach(tag -> tags.add(group.getDescription(tag)));
    } else if (group instanceof IptcDirectory) {
      IPTC.forEach(tag -> tags.add(group.getDescription(tag)));
    } else if (group instanceof JpegCommentDirectory) {
      tags.add(group.getDescription(JpegCommentDirectory.TAG_COMMENT));
    } else if (group instanceof XmpDirectory xmp) {
      new TreeMap<>(xmp.getXmpProperties())
          .forEach((name, value) -> tags.add(XMP.matcher(name).matches() ? value : null));
    } else if (group instanceof PngDirectory
        && group.getObject(PngDirectory.TAG_TEXTUAL_DATA) instanceof List<?> pairs) {
      for (Object item : pairs) {
        if (item instanceof KeyValuePair pair && !pair.getKey().startsWith("Raw profile")) {
          tags.add(pair.getValue().toString());
        }
      }
    }
  }
}
