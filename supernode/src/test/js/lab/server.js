import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { PASSWORD } from "./user.js";

export const LAUNCHER = fileURLToPath(new URL("../../../../../pcss", import.meta.url));

/** Runs "pcss serve" on free loopback ports, with new data and these settings. */
export async function startServer(values) {
  const data = await mkdtemp(join(tmpdir(), "pcss-web-"));
  const settings = join(data, "pcss.yml");
  await writeFile(settings, JSON.stringify(values)); // JSON is YAML.
  const ports = ["--http-port", "0", "--sftp-port", "0"];
  const child = spawn(LAUNCHER, ["serve", settings, "--data", join(data, "data"), ...ports], {
    env: { ...process.env, PCSS_ADMIN_PASSWORD: PASSWORD, JAVA_OPTS: "-XX:TieredStopAtLevel=1" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  async function stop() {
    child.kill();
    await ended;
    await rm(data, { recursive: true });
  }
  for await (const line of createInterface({ input: child.stdout })) {
    if (line.startsWith("ready")) return { origin: /http:\/\/[\d.:]+/.exec(line)[0], stop };
  }
  await stop();
  throw new Error("The server ended before it was ready.");
}
