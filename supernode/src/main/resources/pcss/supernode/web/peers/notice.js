/** @import { Swarm } from "./swarm.js" */
import { Button } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { useStore } from "../ui/store.js";
import { isHelping } from "./choice.js";

/**
 * Tells a visitor about peer delivery, and lets them opt out and in.
 *
 * @param {{swarm: Swarm}} props
 */
export function PeerNotice({ swarm }) {
  const helps = useStore(isHelping);
  if (useStore(swarm.isOver)) return null;
  return html`<aside class="peer-notice" aria-label="Peer delivery">
    <${Icon} name="share" />
    <small>
      ${
        helps
          ? "You help deliver this to other visitors, who see your IP address."
          : "You load everything from the server, and other visitors do not see you."
      }
    </small>
    <${Button} kind="quiet" onClick=${() => isHelping.set(!helps)}
      >${helps ? "Opt out" : "Help deliver"}<//
    >
  </aside>`;
}
