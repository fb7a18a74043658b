package pcss.vfs.tables;

import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * Walks paths inside one drive. It starts at the drive's root and only ever steps to a child or
 * back along its own way, so no path, {@code ..} or link can lead outside.
 *
 * @param subtree if not null, the walk starts there instead, and a link that leaves it is broken
 */
public record Resolver(EntryTable entries, long drive, @Nullable Subtree subtree) {
  private static final int MAX_LINKS = 40;

  /** How to treat the last name of a path. */
  public enum Last {
    /** To use what is there: follows a link, and accepts the other Unicode normal form. */
    TARGET(true, true),
    /** To use the entry itself, even if it is a link. */
    ENTRY(false, true),
    /** To write a file: follows a link, and takes the name exactly. */
    NEW_TARGET(true, false),
    /** To make an entry with exactly this name. */
    NEW_ENTRY(false, false);

    private final boolean follows;
    private final boolean eitherForm;

    Last(boolean follows, boolean eitherForm) {
      this.follows = follows;
      this.eitherForm = eitherForm;
    }
  }

  /** Makes a missing folder on the way. */
  public interface Maker {
    Node make(Place absent) throws VfsException;
  }

  /** Throws {@code NOT_FOUND} if a folder on the way is missing. */
  public Place resolve(DrivePath path, Last last) throws VfsException {
    return resolve(path, last, Place::require);
  }

  public Place resolve(DrivePath path, Last last, Maker maker) throws VfsException {
    Deque<String> names =
        new ArrayDeque<>(subtree == null ? path.names() : path.namesBelow(subtree.at()));
    List<Node> way = new ArrayList<>(List.of(start(path)));
    int links = 0;
    for (String name = names.poll(); name != null; name = names.poll()) {
      if (name.equals("..")) {
        refuseExit(path, way.size() == 1);
        way.subList(Math.max(1, way.size() - 1), way.size()).clear();
        continue;
      }
      boolean isLast = names.isEmpty();
      Node node = child(way.get(way.size() - 1), name, !isLast || last.eitherForm);
      if (node == null) {
        // A name from a link's target has not been checked yet.
        Place absent = new Place(path, way, links == 0 ? name : DrivePath.parse(name).name(), null);
        if (isLast) {
          return absent;
        }
        node = maker.make(absent);
      }
      String target = node.target();
      if (target != null && (!isLast || last.follows)) {
        if (++links > MAX_LINKS) {
          throw new VfsException(Reason.LINK_LOOP, path + " passes through too many links.");
        }
        refuseExit(path, target.startsWith("/"));
        follow(target, names, way);
      } else if (isLast) {
        return new Place(path, way, node.name(), node);
      } else if (node.isFolder()) {
        way.add(node);
      } else {
        throw new VfsException(
            Reason.NOT_A_FOLDER, path + " passes through " + name + ", which is not a folder.");
      }
    }
    Node folder = way.remove(way.size() - 1);
    return new Place(path, way, folder.name(), folder);
  }

  private Node start(DrivePath asked) throws VfsException {
    if (subtree == null) {
      return entries.root(drive);
    }
    Node top = entries.byId(subtree.top());
    if (top == null || top.drive() != drive || !entries.lineage(top).isLive()) {
      throw VfsException.notFound(asked);
    }
    return top;
  }

  /** The path of a place as the drive's owner knows it. */
  public DrivePath ownersPath(Place place) throws VfsException {
    return place.real(
        subtree == null ? DrivePath.ROOT : entries.lineage(start(place.asked())).below());
  }

  private void refuseExit(DrivePath asked, boolean exits) throws VfsException {
    if (exits && subtree != null) {
      throw VfsException.notFound(asked);
    }
  }

  private static void follow(String target, Deque<String> names, List<Node> way) {
    if (target.startsWith("/")) {
      way.subList(1, way.size()).clear();
    }
    String[] steps = target.split("/", -1);
    for (int i = steps.length - 1; i >= 0; i--) {
      if (!steps[i].isEmpty() && !steps[i].equals(".")) {
        names.push(steps[i]);
      }
    }
  }

  /** Whether a name surely has no other Unicode normal form. */
  public static boolean hasOneForm(String name) {
    return name.chars().allMatch(c -> c < 0x80);
  }

  private @Nullable Node child(Node folder, String name, boolean eitherForm) throws VfsException {
    Node node = entries.child(folder.id(), name);
    if (node == null && eitherForm && !hasOneForm(name)) {
      for (Normalizer.Form form : List.of(Normalizer.Form.NFC, Normalizer.Form.NFD)) {
        String other = Normalizer.normalize(name, form);
        if (node == null && !other.equals(name)) {
          node = entries.child(folder.id(), other);
        }
      }
    }
    return node;
  }
}
