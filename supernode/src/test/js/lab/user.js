import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";

export const PASSWORD = "correct horse";

export const encode = (path) => path.split("/").map(encodeURIComponent).join("/");

/** A user's way past the browser, to prepare a drive and to see what became of it. */
export class User {
  constructor(origin, name, secret = PASSWORD) {
    this.origin = origin;
    this.name = name;
    this.authorization = `Basic ${btoa(`${name}:${secret}`)}`;
  }

  static async create(origin) {
    const name = `u${randomUUID().slice(0, 8)}@example.org`;
    await new User(origin, "admin").call("POST", "/users", { name, password: PASSWORD });
    return new User(origin, name);
  }

  send(method, route, body) {
    const headers = { Authorization: this.authorization };
    return fetch(`${this.origin}/api/v1${route}`, { method, headers, body });
  }

  async call(method, route, json) {
    const response = await this.send(method, route, JSON.stringify(json));
    const text = await response.text();
    assert(response.ok, `${method} ${route}: ${text}`);
    return text && JSON.parse(text);
  }

  /** Stores each content at its path. */
  async put(files) {
    const puts = Object.entries(files).map(async ([path, content]) => {
      const response = await this.send("PUT", `/files${encode(path)}`, content);
      assert(response.ok, await response.text());
    });
    await Promise.all(puts);
  }

  async read(path) {
    const response = await this.send("GET", `/files${encode(path)}`);
    assert(response.ok, path);
    return Buffer.from(await response.arrayBuffer());
  }

  async names(folder) {
    const { items } = await this.call("GET", `/folders${encode(folder)}`);
    return items.map((entry) => entry.name).sort();
  }
}
