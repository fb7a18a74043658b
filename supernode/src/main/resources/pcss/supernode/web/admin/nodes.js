/** @import { Action } from "../ui/menu.js" */
import { call } from "../api/http.js";
import { Copyable } from "../ui/controls.js";
import { confirm, tell } from "../ui/dialogs.js";
import { bytes, count, moment } from "../ui/format.js";
import { html } from "../ui/html.js";
import { MenuButton } from "../ui/menu.js";
import { Card, Line } from "../ui/page.js";

/**
 * @typedef {object} ClusterNode
 * @property {string} id
 * @property {string} zone
 * @property {"up" | "down"} state
 * @property {boolean} voter
 * @property {boolean} leader
 * @property {boolean} self
 * @property {boolean} draining
 * @property {string | null} address
 * @property {number | null} edgeLevel
 * @property {number | null} freeBytes
 * @property {number | null} roundTripMillis
 */

export async function invite() {
  const why =
    "An invite lets one machine join, and hold everyone's files. " +
    "A lone node becomes a cluster, and opens its cluster ports.";
  if (!(await confirm("Invite a node?", why, "Create invite", "primary"))) return;
  const made = await call("POST", "/cluster/invites", {});
  const terms = `That machine must reach ${made.address}. The invite works once, until ${moment(made.expires)}.`;
  await tell(
    "Your invite",
    html`
      <p>Run this on the new machine, with a new data folder and the name of its zone.</p>
      <${Copyable}
        text="pcss serve --bind 0.0.0.0 --zone ZONE --join ${made.invite}"
        label="the command"
      />
      <p class="muted">${terms}</p>
    `,
  );
}

/** @param {ClusterNode} node */
function describe(node) {
  const role = node.leader ? "Leader" : node.voter ? "Voter" : "Listener";
  const facts = [
    node.edgeLevel === null ? role : `Edge, level ${node.edgeLevel}`,
    node.address,
    node.freeBytes !== null && `${bytes(node.freeBytes)} free`,
    node.self ? "this node" : node.roundTripMillis !== null && `${node.roundTripMillis} ms away`,
  ];
  return facts.filter(Boolean).join(" · ");
}

/** @param {ClusterNode} node @param {() => void} reload */
function actionsFor({ id, draining, self }, reload) {
  const route = `/cluster/nodes/${encodeURIComponent(id)}`;
  const drain = () => call("PATCH", route, { draining: !draining }).then(reload);
  async function remove() {
    const effect =
      "It is locked out, and needs a new invite to come back. Drain it first if it is up.";
    if (await confirm(`Remove the node ${id}?`, effect, "Remove"))
      await call("DELETE", route).then(reload);
  }
  /** @type {Action[]} */
  const actions = [{ label: draining ? "Stop draining" : "Drain", icon: "signOut", run: drain }];
  if (!self) actions.push({ label: "Remove", icon: "trash", run: remove });
  return actions;
}

/** @param {{nodes: ClusterNode[], reload: () => void}} props */
export function Zones({ nodes, reload }) {
  /** @param {ClusterNode} node */
  const line = (node) =>
    html`<${Line} key=${node.id} icon="server" title=${node.id} detail=${describe(node)}>
      ${node.draining && html`<span class="badge">Draining</span>`}
      <span class="badge ${node.state === "up" ? "good" : "bad"}"
        >${node.state === "up" ? "Up" : "Down"}</span
      >
      ${
        nodes.length > 1 &&
        html`<${MenuButton}
          icon="more"
          label="Actions for ${node.id}"
          actions=${actionsFor(node, reload)}
        />`
      }
    <//>`;
  return [...new Set(nodes.map((node) => node.zone))].sort().map((zone) => {
    const members = nodes.filter((node) => node.zone === zone);
    return html`<${Card}
      key=${zone}
      title="Zone ${zone}"
      tools=${html`<small>${count(members.length, "node")}</small>`}
    >
      <ul>
        ${members.map(line)}
      </ul>
    <//>`;
  });
}
