package pcss.supernode.streams;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;
import pcss.supernode.accounts.Secrets;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Drive;

/**
 * The stored segments of one stream: in a derived drive, a folder for each, with a file for each
 * track. They are written in order and never change. Thread-safe.
 */
public final class Reel {
  public static final String AUDIO = "audio";

  private static final int MAX_TRACKS = 10;

  private final Drive drive;
  private final AtomicInteger known = new AtomicInteger();

  /** The bytes of each segment's first one, two and three layers, with its audio. */
  private final Map<Integer, long[]> sizes = new ConcurrentHashMap<>();

  Reel(Drive drive) {
    this.drive = drive;
  }

  private static DrivePath folder(int number) throws VfsException {
    return DrivePath.ROOT.child(Integer.toString(number));
  }

  /** How many there are so far. */
  public int count(Video video) throws VfsException {
    if (video.state() == Video.State.READY) {
      return video.segments();
    }
    int count = known.get();
    while (drive.statIfAny(folder(count)).isPresent()) {
      count = known.accumulateAndGet(count + 1, Math::max);
    }
    return count;
  }

  /**
   * Adds a segment whole. Layers decode only with those of the same run, so each run gathers its
   * own apart, and of two that race the first wins.
   */
  void add(Segment segment) throws IOException {
    DrivePath gathering = DrivePath.ROOT.child("~" + Secrets.unguessableId());
    for (int layer = 0; layer < segment.layers().size(); layer++) {
      put(gathering.child(Integer.toString(layer)), segment.layers().get(layer));
    }
    byte[] audio = segment.audio();
    if (audio != null) {
      put(gathering.child(AUDIO), audio);
    }
    try {
      drive.move(gathering, folder(segment.number()), false, false);
    } catch (VfsException e) {
      if (e.reason() != Reason.EXISTS) {
        throw e;
      }
    }
  }

  private void put(DrivePath path, byte[] bytes) throws IOException {
    drive.put(path, new ByteArrayInputStream(bytes), bytes.length, Precondition.ABSENT, null);
  }

  public List<String> tracks(int number) throws VfsException {
    return list(number).stream().map(Entry::name).toList();
  }

  private List<Entry> list(int number) throws VfsException {
    return drive.list(folder(number), "", MAX_TRACKS);
  }

  /** {@code track} is a layer's number, or {@link #AUDIO}. */
  public Download open(int number, String track) throws VfsException {
    return drive.read(folder(number).child(track));
  }

  private byte[] read(int number, String track) throws IOException {
    try (InputStream in = open(number, track).stream()) {
      return in.readAllBytes();
    }
  }

  Segment read(Layout layout, int number, int layers) throws IOException {
    List<byte[]> tracks = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      tracks.add(read(number, Integer.toString(layer)));
    }
    return new Segment(number, tracks, layout.audio() ? read(number, AUDIO) : null);
  }

  long storedBytes(Layout layout, int number, int layers) throws VfsException {
    long[] totals = sizes.get(number);
    if (totals == null) {
      totals = new long[layout.layers().size()];
      for (Entry track : list(number)) {
        int first = track.name().equals(AUDIO) ? 0 : Integer.parseInt(track.name());
        for (int layer = first; layer < totals.length; layer++) {
          totals[layer] += track.size();
        }
      }
      sizes.put(number, totals);
    }
    return totals[layers - 1];
  }
}
