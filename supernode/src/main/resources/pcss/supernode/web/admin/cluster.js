import { useEffect } from "preact/hooks";
import { API, get } from "../api/http.js";
import { Bar, Button } from "../ui/controls.js";
import { bytes, count, whole } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { Card, Page, useLoad } from "../ui/page.js";
import { attempt } from "../ui/toasts.js";
import { invite, Zones } from "./nodes.js";

/**
 * @typedef {object} Status
 * @property {import("./nodes.js").ClusterNode[]} nodes
 * @property {boolean} quorum
 * @property {number} copies
 * @property {number} underReplicated
 * @property {number} unavailable
 * @property {string[]} warnings
 * @property {number} [repairedBytes] absent on a lone node
 * @property {Record<string, number>} [cache] absent on a lone node
 */

const POLL_MILLIS = 5000;

/** @param {AbortSignal} signal @returns {Promise<Status>} */
const loadStatus = (signal) => get(`${API}/cluster`, signal);

/** @param {string} label @param {string} value @param {string} note @param {boolean} isBad */
const figure = (label, value, note, isBad) =>
  html`<div class="card figure">
    <dt>${label}</dt>
    <dd><strong class=${isBad ? "error" : ""}>${value}</strong><small>${note}</small></dd>
  </div>`;

/** @param {Status} status */
function figures({ nodes, quorum, copies, underReplicated, unavailable, repairedBytes = 0 }) {
  const up = nodes.filter((node) => node.state === "up").length;
  const repair = underReplicated ? `${whole(underReplicated)} to copy` : "Done";
  return html`<dl class="figures">
    ${figure(
      "Nodes up",
      `${up} of ${nodes.length}`,
      quorum ? "Serving" : "No quorum",
      up < nodes.length || !quorum,
    )}
    ${figure("Copies", whole(copies), "of each file", false)}
    ${figure("Repair", repair, `${bytes(repairedBytes)} copied by this node`, underReplicated > 0)}
    ${figure("Unavailable", whole(unavailable), "contents with no live copy", unavailable > 0)}
  </dl>`;
}

/**
 * Each source's part of the whole.
 *
 * @param {string} noun
 * @param {Record<string, number>} sources
 */
function rates(noun, sources) {
  const total = Object.values(sources).reduce((sum, part) => sum + part, 0);
  return html`<div class="rates">
    <h3>${count(total, noun)}</h3>
    ${Object.entries(sources).map(
      ([label, part]) => html`
        <span>${label}</span><${Bar} label=${label} part=${part} total=${total} />
        <span>${total ? `${Math.round((100 * part) / total)}%` : "–"}</span>
      `,
    )}
  </div>`;
}

/** @param {Status} status */
function caches({ cache }) {
  if (!cache)
    return html`<${Card}
      title="Cache hit rates"
      about="A lone node has every file itself, so it needs no cache."
    />`;
  const about =
    `Of what this node read from others since it started. ` +
    `It caches ${bytes(cache.memoryBytes)} in memory and ${bytes(cache.diskBytes)} on disk.`;
  return html`<${Card} title="Cache hit rates" about=${about}>
    <div class="columns">
      ${rates("chunk", {
        "Memory hit": cache.memoryHits,
        "Disk hit": cache.diskHits,
        "From an edge": cache.edgeFetches,
        "From a holder": cache.holderFetches,
      })}
      ${rates("lookup", {
        "Cache hit": cache.cachedLookups,
        "From a neighbour": cache.neighbourLookups,
        "From the owner": cache.ownerLookups,
        Failed: cache.failedLookups,
      })}
    </div>
  <//>`;
}

export function ClusterPage() {
  const { value, error, show, reload } = useLoad(loadStatus);
  useEffect(() => {
    if (!value && !error) return;
    const timer = setTimeout(reload, POLL_MILLIS);
    return () => clearTimeout(timer);
  }, [value, error, reload]);

  return html`<${Page}
    title="Cluster"
    tools=${html`<${Button} icon="plus" onClick=${() => attempt(invite)}>Invite a node<//>`}
  >
    ${show(
      (status) => html`
        ${status.warnings.map(
          (warning) => html`<p class="warning"><${Icon} name="alert" />${warning}</p>`,
        )}
        ${figures(status)}
        <${Zones} nodes=${status.nodes} reload=${reload} />
        ${caches(status)}
      `,
    )}
  <//>`;
}
