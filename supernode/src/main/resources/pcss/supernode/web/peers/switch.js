import { useId } from "preact/hooks";
import { Checkbox } from "../ui/controls.js";
import { html } from "../ui/html.js";

/**
 * The owner's switch for a link, with its warning; properties go to the box.
 *
 * @param {object} props
 */
export function PeerSwitch(props) {
  const id = useId();
  return html`<div class="peer-switch">
    <${Checkbox} label="Visitors help deliver" aria-describedby=${id} ...${props} />
    <small id=${id}
      >This spares your uplink, but visitors then see each other’s IP addresses.</small
    >
  </div>`;
}
