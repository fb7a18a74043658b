package pcss.supernode.rest;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import pcss.supernode.shares.Home;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/** {@code /zips/{path}}: a folder, or some of its children, as one download. */
record ZipRoute(Admission admission) implements PathRoutes.Route {
  /** A zip's directory is kept in memory until its end. */
  private static final int MAX_ENTRIES = 200_000;

  private static final int BUFFER = 256 << 10;

  @Override
  public void serve(PathRoutes.Call call) throws IOException {
    send(call, call.path().isRoot() ? "pcss" : call.path().name());
  }

  /** {@code name} is the zip's, without its extension. */
  void send(PathRoutes.Call call, String name) throws IOException {
    List<Zip.Item> items = choose(call);
    Exchange exchange = call.exchange();
    HttpFields.Mutable headers = exchange.response().getHeaders();
    headers.put(HttpHeader.CONTENT_TYPE, "application/zip");
    headers.put("Content-Disposition", Browsers.contentDisposition(name + ".zip"));
    if (exchange.isHead()) {
      exchange.sendWithoutLength();
      return;
    }
    try (Admission.Slot unused = admission.transfer(call.viewer())) {
      OutputStream body = Content.Sink.asOutputStream(exchange.response());
      new Zip(call.viewer(), new BufferedOutputStream(body, BUFFER)).write(items);
    }
    exchange.callback().succeeded();
  }

  private static List<Zip.Item> choose(PathRoutes.Call call) throws VfsException {
    Home home = call.viewer().home();
    Entry folder = call.drive().stat(call.path());
    if (!folder.isFolder()) {
      throw VfsException.notAFolder(call.path());
    }
    List<Entry> entries = new ArrayList<>();
    for (String name : new TreeSet<>(call.exchange().parameters("name"))) {
      DrivePath child = DrivePath.parse(call.path() + "/" + name);
      if (child.isRoot() || !child.name().equals(name) || !child.parent().equals(call.path())) {
        throw Problem.badRequest("\"" + name + "\" is not the name of an entry.");
      }
      entries.add(home.at(child).statLink(child));
    }
    if (entries.isEmpty()) {
      entries = home.list(call.drive(), folder, "", MAX_ENTRIES + 1);
    }
    List<Zip.Item> items = new ArrayList<>();
    long count = 0;
    for (Entry entry : entries) {
      Drive drive = call.path().isRoot() ? home.at(entry.path()) : call.drive();
      count += entry.isFolder() ? drive.count(entry) : 1;
      items.add(new Zip.Item(drive, entry, ""));
    }
    if (count > MAX_ENTRIES) {
      throw new Problem(413, "A zip holds at most " + MAX_ENTRIES + " entries; take it in parts.");
    }
    return items;
  }
}
