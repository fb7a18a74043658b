/** @import { Swarm } from "../peers/swarm.js" */
/** @import { Query } from "./http.js" */
import { API, get, hasStatus, withQuery } from "./http.js";
import { encodePath, numbered } from "./paths.js";

/**
 * @typedef {object} Entry
 * @property {string} path
 * @property {string} name
 * @property {"file" | "folder"} type
 * @property {number} size
 * @property {string} modified
 * @property {string} etag
 * @property {string} [owner] set in a folder that another user shares
 * @property {boolean} [writable] set with the owner
 */

/** A tree that can be read: one's own drive, or what a link shares. */
export class Drive {
  /**
   * Set for a link whose visitors deliver to each other.
   *
   * @type {Swarm | null}
   */
  swarm = null;

  /** @param {string} base the URL that its routes start with @param {string} name its root's */
  constructor(base, name) {
    this.base = base;
    this.name = name;
    this.isLink = base !== API;
  }

  /** @param {string} route @param {string} path @param {Query} [query] */
  url(route, path, query = {}) {
    return withQuery(`${this.base}/${route}${encodePath(path)}`, query);
  }

  /**
   * Differs for each content, so that an element that shows it loads again.
   *
   * @param {Entry} file
   */
  contentUrl(file) {
    return this.url("files", file.path, { v: file.etag });
  }

  /** @param {Entry} file @param {256 | 512 | 2048} size */
  thumbnailUrl(file, size) {
    return this.url("thumbnails", file.path, { size, v: file.etag });
  }

  /** @param {string} path @param {AbortSignal} [signal] @returns {Promise<Entry>} */
  entry(path, signal) {
    return get(this.url("entries", path), signal);
  }

  /**
   * The entry, or null if there is none.
   *
   * @param {string} path
   * @param {AbortSignal} [signal]
   */
  find(path, signal) {
    return this.entry(path, signal).catch((error) => {
      if (hasStatus(error, 404)) return null;
      throw error;
    });
  }

  /**
   * The path itself if it is free, or else with the first number that is.
   *
   * @param {string} path
   */
  async freePath(path) {
    let free = path;
    for (let number = 2; await this.find(free); number++) free = numbered(path, number);
    return free;
  }
}

export const ownDrive = new Drive(API, "Files");
