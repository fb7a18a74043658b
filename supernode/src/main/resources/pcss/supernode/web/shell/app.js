import { useState } from "preact/hooks";
import { hasStatus, messageOf } from "../api/http.js";
import { loadMe, me } from "../api/me.js";
import { SearchBox } from "../search/box.js";
import { Button } from "../ui/controls.js";
import { Modal, Overlays } from "../ui/dialogs.js";
import { html } from "../ui/html.js";
import { Notice, useLoad } from "../ui/page.js";
import { href, route } from "../ui/route.js";
import { useStore } from "../ui/store.js";
import { UploadPanel } from "../uploads/panel.js";
import { Brand } from "./gate.js";
import { CurrentPage, PAGES } from "./pages.js";
import { SignIn } from "./session.js";
import { Sidebar } from "./sidebar.js";

export function App() {
  const start = useLoad(loadMe);
  const user = useStore(me);
  let content = start.show(() => null);
  if (user) content = html`<${Frame} user=${user} />`;
  else if (hasStatus(start.error, 503))
    content = html`<${Outage} reason=${messageOf(start.error)} retry=${start.reload} />`;
  return html`${content}<${Overlays} /><${SignIn} />`;
}

/**
 * A node without a quorum cannot say who is signed in, but still shows an admin the cluster.
 *
 * @param {{reason: string, retry: () => void}} props
 */
function Outage({ reason, retry }) {
  const { page } = useStore(route);
  return html`<div class="frame plain">
    <header class="top">
      <${Brand} /><${Button} icon="refresh" onClick=${retry}>Try again<//>
    </header>
    <main>
      ${
        page === "cluster"
          ? html`<${PAGES.get(page)?.view} />`
          : html`<${Notice} icon="alert" title="The server cannot serve just now" text=${reason}
              ><a href=${href("cluster")}>The cluster's status, for admins</a><//
            >`
      }
    </main>
  </div>`;
}

/** @param {{user: import("../api/me.js").User}} props */
function Frame({ user }) {
  const place = useStore(route);
  const [drawer, setDrawer] = useState(false);
  const shut = () => setDrawer(false);
  return html`<div class="frame">
    <${Sidebar} current=${place.page} user=${user} />
    <header class="top">
      <${Button} kind="opener" icon="menu" label="Menu" onClick=${() => setDrawer(true)} />
      <${SearchBox} />
    </header>
    <main><${CurrentPage} place=${place} user=${user} /></main>
    <${UploadPanel} />
    ${
      drawer &&
      html`<${Modal} kind="drawer" label="Menu" onClose=${shut}>
        <${Sidebar} current=${place.page} user=${user} onFollow=${shut} />
      <//>`
    }
  </div>`;
}
