import { useState } from "preact/hooks";
import { API, get } from "../api/http.js";
import { Choice, Copyable } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Card, Page, useLoad } from "../ui/page.js";
import { href } from "../ui/route.js";
import { RECIPES } from "./recipes.js";

/** @param {AbortSignal} signal @returns {Promise<{sftp: {port: number, fingerprint: string}}>} */
const loadServer = (signal) => get(`${API}/server`, signal);

function guessSystem() {
  if (navigator.userAgent.includes("Windows")) return "Windows";
  return navigator.userAgent.includes("Mac OS") ? "macOS" : "Linux";
}

/** @param {import("./recipes.js").Recipe} recipe */
function card({ title, steps }) {
  return html`<${Card} title=${title}>
    ${steps.map(
      ([text, command]) =>
        html`<div class="step">
          <p>${text}</p>
          ${command && html`<${Copyable} text=${command} label="this" />`}
        </div>`,
    )}
  <//>`;
}

/** @param {{user: import("../api/me.js").User}} props */
export function ConnectPage({ user }) {
  const [system, setSystem] = useState(/** @type {string} */ (guessSystem()));
  const host = location.hostname;
  return html`<${Page} title="Connect a drive">
    ${useLoad(loadServer).show(
      ({ sftp: { port, fingerprint } }) => html`
        <${Card}
          title="Your drive over SFTP"
          about="Log in with your password, a token or an SSH key. A mount can reconnect only with a key."
          tools=${html`<a class="button" href=${href("account")}>Add a key</a>`}
        >
          <dl class="pairs">
            <dt>Host</dt>
            <dd><code>${host}</code></dd>
            <dt>Port</dt>
            <dd><code>${port}</code></dd>
            <dt>User</dt>
            <dd><code>${user.name}</code></dd>
            <dt>Fingerprint</dt>
            <dd><code>${fingerprint}</code></dd>
          </dl>
        <//>
        <${Choice}
          label="System"
          options=${Object.keys(RECIPES)}
          value=${system}
          onChange=${setSystem}
        />
        ${RECIPES[system]({ user: user.name, host, port }).map(card)}
      `,
    )}
  <//>`;
}
