package pcss.vfs.drive;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.Tables;

/**
 * Resolves one drive's paths, remembering the way to recent folders. A mounted drive asks about one
 * folder many times in a row, and this makes each of those a single query.
 */
final class Lookups {
  private static final int REMEMBERED = 128;

  /** The folders down to a path, with no link or other spelling among them. */
  private record Way(long generation, List<Node> folders) {}

  private final Namespace namespace;
  private final Scope scope;
  private final Map<DrivePath, Way> ways = new ConcurrentHashMap<>();

  Lookups(Scope scope) {
    this.namespace = scope.namespace();
    this.scope = scope;
  }

  /** Only the ids and names of the result's folders are current. */
  Place resolve(DrivePath path, Resolver.Last last) throws VfsException {
    scope.access().require(false);
    long generation = namespace.shapeGeneration();
    return namespace.lookUp(tables -> resolve(tables, path, last, generation));
  }

  private Place resolve(Tables tables, DrivePath path, Resolver.Last last, long generation)
      throws VfsException {
    Way way = path.isRoot() ? null : ways.get(path.parent());
    if (way != null && way.generation == generation) {
      String name = path.name();
      Node node = tables.entries().child(way.folders.get(way.folders.size() - 1).id(), name);
      if (node == null ? Resolver.hasOneForm(name) : node.target() == null) {
        return new Place(path, way.folders, name, node);
      }
    }
    Place place = scope.resolve(tables, path, last);
    List<String> names = place.folders().stream().skip(1).map(Node::name).toList();
    if (scope.isWhole() && !place.folders().isEmpty() && names.equals(path.parent().names())) {
      if (ways.size() >= REMEMBERED) {
        ways.clear();
      }
      ways.put(path.parent(), new Way(generation, place.folders()));
    }
    return place;
  }
}
