/** @import { Drive, Entry } from "../api/drive.js" */
import { hasStatus, send } from "../api/http.js";
import { Browser } from "../files/browser.js";
import { PeerNotice } from "../peers/notice.js";
import { saveFile } from "../peers/saving.js";
import { openLink } from "../peers/swarm.js";
import { Viewer } from "../preview/viewer.js";
import { Brand, Gate } from "../shell/gate.js";
import { Field, Name } from "../ui/controls.js";
import { Overlays } from "../ui/dialogs.js";
import { bytes, moment } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { Notice, useLoad, useTitle } from "../ui/page.js";
import { route } from "../ui/route.js";
import { useStore } from "../ui/store.js";

const BASE = location.pathname.split("/", 3).join("/");

/** @param {AbortSignal} signal */
const loadLink = (signal) => openLink(location.origin + BASE, { signal });

/** @param {import("../ui/controls.js").Values} values */
const unlock = ({ password }) =>
  send("POST", `${BASE}/unlock`, { json: { password }, isLogin: true });

/** What the visitor of a link sees. */
export function Landing() {
  const link = useLoad(loadLink);
  const { path } = useStore(route);
  const expires = link.value?.shared.expires;
  const swarm = link.value?.drive.swarm;
  return html`
    <div class="frame plain">
      <header class="top">
        <${Brand} />${expires && html`<small>This link expires ${moment(expires)}</small>`}
      </header>
      <main>
        ${
          hasStatus(link.error, 404)
            ? html`<${Notice}
                icon="link"
                title="This link does not work"
                text="It has expired or was revoked, or its address is incomplete. Ask the sender for a new one."
              />`
            : link.show(({ shared, drive }) =>
                shared.type === "folder"
                  ? html`<${Browser} key=${path} drive=${drive} path=${path} />`
                  : html`<${SharedFile} drive=${drive} file=${shared} />`,
              )
        }
        ${swarm && html`<${PeerNotice} swarm=${swarm} />`}
      </main>
    </div>
    <${Gate} title="This link has a password" action="Open" logIn=${unlock}>
      <${Field} label="Password" name="password" type="password" required autocomplete="off" />
    <//>
    <${Overlays} />
  `;
}

/** @param {{drive: Drive, file: Entry}} props */
function SharedFile({ drive, file }) {
  useTitle(file.name);
  /** @param {MouseEvent} event */
  function onDownload(event) {
    if (!drive.swarm?.peer) return;
    event.preventDefault();
    saveFile(drive, file);
  }
  return html`<section class="view">
    <header class="toolbar">
      <div class="line-text">
        <h1><${Name} text=${file.name} /></h1>
        <small>${bytes(file.size)} · ${moment(file.modified)}</small>
      </div>
      <a class="button primary" href="${BASE}/download" download onClick=${onDownload}
        ><${Icon} name="download" />Download</a
      >
    </header>
    <div class="stage" tabindex="0"><${Viewer} drive=${drive} file=${file} wasOpened /></div>
  </section>`;
}
