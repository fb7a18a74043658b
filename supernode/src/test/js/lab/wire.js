import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * A TCP relay to the server that counts what the browser sends, and can break off in mid-request.
 */
export async function faultyWire(origin) {
  const sockets = new Set();
  const wire = {
    sent: 0,
    /** When `sent` passes this, the connection is cut. */
    cutAt: Infinity,
    /** When `sent` passes this, the connection passes nothing more. */
    stallAt: Infinity,
    /** Lets other connections through again; one that has stalled stays so. */
    resume: () => (wire.stallAt = Infinity),
    close() {
      relay.close();
      sockets.forEach((socket) => socket.destroy());
    },
  };
  const relay = createServer((browser) => {
    const server = connect(Number(new URL(origin).port), "127.0.0.1");
    const hangUp = () => (browser.destroy(), server.end());
    for (const socket of [browser, server])
      sockets.add(socket.on("error", hangUp).on("close", hangUp));
    server.pipe(browser);
    let stalled = false;
    browser.on("data", (bytes) => {
      if (stalled) return;
      server.write(bytes);
      wire.sent += bytes.length;
      stalled = wire.sent > wire.stallAt;
      if (wire.sent > wire.cutAt) {
        wire.cutAt = Infinity;
        hangUp();
      }
    });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  return Object.assign(wire, { base: `http://127.0.0.1:${relay.address().port}` });
}
