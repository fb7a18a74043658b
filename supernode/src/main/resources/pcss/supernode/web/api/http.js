import { Store } from "./store.js";

export const API = "/api/v1";

/** Other sites cannot send this header, so the server demands it beside the cookie. */
export const FROM_THIS_PAGE = { "X-Requested-With": "pcss" };

/** True while requests wait for a sign-in, or for a link's password. */
export const loginNeeded = new Store(false);

/** A refusal in the server's words. The status is 0 if no answer came. */
export class ApiError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  /** @param {number} status @param {string} body a problem document, unless a proxy answered */
  static of(status, body) {
    const general = status ? `The server answered ${status}.` : "The server cannot be reached.";
    try {
      return new ApiError(status, JSON.parse(body).detail ?? general);
    } catch {
      return new ApiError(status, general);
    }
  }
}

/** @param {unknown} error @param {...number} statuses */
export function hasStatus(error, ...statuses) {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} url */
export const originOf = (url) => new URL(url, location.href).origin;

/** @typedef {Record<string, string | number | null | undefined>} Query */

/**
 * Adds the parameters that have a value.
 *
 * @param {string} url
 * @param {Query} query
 */
export function withQuery(url, query) {
  const pairs = Object.entries(query)
    .filter(([, value]) => value)
    .map(([key, value]) => `${key}=${encodeURIComponent(String(value))}`);
  return pairs.length ? url + (url.includes("?") ? "&" : "?") + pairs.join("&") : url;
}

/**
 * @typedef {object} Options
 * @property {unknown} [json] the body
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 * @property {boolean} [isLogin] a 401 is then the answer, and no reason to ask for a login
 */

/**
 * Resolves with a successful response. A request that lacks a login waits for one and is sent
 * again, so a lapsed session loses nothing.
 *
 * @param {string} method
 * @param {string} url
 * @param {Options} [options]
 */
export async function send(method, url, { json, headers, signal, isLogin } = {}) {
  const body = json === undefined ? undefined : JSON.stringify(json);
  // From a page that embeds a link, the header would need a preflight, which nothing answers.
  const own = originOf(url) === location.origin ? FROM_THIS_PAGE : {};
  const request = { method, body, signal, headers: { ...own, ...headers } };
  for (;;) {
    const response = await fetch(url, request).catch((error) => {
      throw signal?.aborted ? error : ApiError.of(0, "");
    });
    if (response.ok) return response;
    const refusal = ApiError.of(response.status, await response.text());
    if (response.status !== 401 || isLogin) throw refusal;
    loginNeeded.set(true);
    await loginNeeded.until((needed) => !needed);
  }
}

/** @param {string} url @param {AbortSignal} [signal] */
export async function get(url, signal) {
  return (await send("GET", url, { signal })).json();
}

/**
 * Calls a route below the API's root, and resolves with its JSON, if it has any.
 *
 * @param {string} method
 * @param {string} route
 * @param {unknown} [json]
 */
export async function call(method, route, json) {
  const text = await (await send(method, API + route, { json })).text();
  return text ? JSON.parse(text) : undefined;
}

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 * @returns {AsyncGenerator<{items: any[], next: string | null}>}
 */
export async function* pages(url, signal) {
  let cursor = null;
  do {
    const page = await get(withQuery(url, { cursor }), signal);
    cursor = page.next;
    yield page;
  } while (cursor);
}

/**
 * Every item of a list below the API's root.
 *
 * @param {string} route
 * @param {AbortSignal} [signal]
 */
export async function listAll(route, signal) {
  const items = [];
  for await (const page of pages(API + route, signal)) items.push(...page.items);
  return items;
}
