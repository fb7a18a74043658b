import { useState } from "preact/hooks";
import { loadMe, me } from "../api/me.js";
import { SearchBox } from "../search/box.js";
import { Button } from "../ui/controls.js";
import { Modal, Overlays } from "../ui/dialogs.js";
import { html } from "../ui/html.js";
import { useLoad } from "../ui/page.js";
import { route } from "../ui/route.js";
import { useStore } from "../ui/store.js";
import { UploadPanel } from "../uploads/panel.js";
import { CurrentPage } from "./pages.js";
import { SignIn } from "./session.js";
import { Sidebar } from "./sidebar.js";

export function App() {
  const start = useLoad(loadMe);
  const user = useStore(me);
  const content = user ? html`<${Frame} user=${user} />` : start.show(() => null);
  return html`${content}<${Overlays} /><${SignIn} />`;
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
