import { once } from "node:events";
import { connect, createServer } from "node:net";

const SLICE = { bytes: 1400, millis: 10 };

/** A TCP relay to the server. `splice` passes each connection's bytes on. */
async function relay(origin, splice) {
  const sockets = new Set();
  const listener = createServer({ noDelay: true }, (browser) => {
    const server = connect({
      port: Number(new URL(origin).port),
      host: "127.0.0.1",
      noDelay: true,
    });
    const hangUp = () => (browser.destroy(), server.end());
    for (const socket of [browser, server])
      sockets.add(socket.on("error", hangUp).on("close", hangUp));
    splice(browser, server, hangUp);
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  listener.unref();
  return {
    base: `http://127.0.0.1:${listener.address().port}`,
    close() {
      listener.close();
      sockets.forEach((socket) => socket.destroy());
    },
  };
}

/** Counts what the browser sends, and can break off in mid-request. */
export async function faultyWire(origin) {
  const wire = {
    sent: 0,
    /** When `sent` passes this, the connection is cut. */
    cutAt: Infinity,
    /** When `sent` passes this, the connection passes nothing more. */
    stallAt: Infinity,
    /** Lets other connections through again; one that has stalled stays so. */
    resume: () => (wire.stallAt = Infinity),
  };
  function splice(browser, server, hangUp) {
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
  }
  return Object.assign(wire, await relay(origin, splice));
}

/** One link from the server, whose `bitsPerSecond` its connections share in turn. */
export async function narrowWire(origin) {
  const wire = { bitsPerSecond: Infinity };
  const waiting = new Map();
  let freeAt = 0;
  function pass() {
    for (const [browser, bytes] of waiting) {
      const slice = bytes.subarray(0, SLICE.bytes);
      const takes = (8000 * slice.length) / wire.bitsPerSecond;
      if (freeAt + takes > performance.now()) return;
      freeAt += takes;
      waiting.delete(browser);
      if (browser.destroyed) continue;
      browser.write(slice);
      if (bytes.length > slice.length) waiting.set(browser, bytes.subarray(slice.length));
    }
  }
  function splice(browser, server) {
    browser.pipe(server);
    server.on("data", (bytes) => {
      if (!waiting.size) freeAt = performance.now();
      waiting.set(browser, Buffer.concat([waiting.get(browser) ?? Buffer.alloc(0), bytes]));
      pass();
    });
  }
  const { base, close } = await relay(origin, splice);
  const timer = setInterval(pass, SLICE.millis).unref();
  return Object.assign(wire, { base, close: () => (clearInterval(timer), close()) });
}
