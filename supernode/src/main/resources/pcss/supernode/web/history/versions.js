/** @import { Entry } from "../api/drive.js" */
import { useCallback } from "preact/hooks";
import { changes } from "../api/changes.js";
import { ownDrive } from "../api/drive.js";
import { call, listAll } from "../api/http.js";
import { encodePath } from "../api/paths.js";
import { Button } from "../ui/controls.js";
import { tell } from "../ui/dialogs.js";
import { bytes, moment, quoted } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { Line, useLoad } from "../ui/page.js";
import { attempt, toast } from "../ui/toasts.js";

/** @typedef {{id: string, size: number, modified: string, replaced: string}} Version */

/** @param {Entry} file */
export function showVersions({ name, path }) {
  return tell(`Versions of ${quoted(name)}`, html`<${Versions} path=${path} />`);
}

/** @param {{path: string}} props */
function Versions({ path }) {
  const route = `/versions${encodePath(path)}`;
  const { reload, show } = useLoad(
    useCallback(
      (signal) => Promise.all([ownDrive.entry(path, signal), listAll(route, signal)]),
      [path, route],
    ),
  );

  /** @param {Version} version */
  async function restore({ id, modified }) {
    changes.set({ added: await call("POST", route, { id }) });
    toast({ text: `Restored the version of ${moment(modified)}.` });
    reload();
  }

  /** @param {Version} version */
  const line = (version) =>
    html`<${Line}
      key=${version.id}
      icon="versions"
      title=${moment(version.modified)}
      detail=${bytes(version.size)}
    >
      <a
        class="button bare"
        download
        href=${ownDrive.url("files", path, { version: version.id })}
        aria-label="Download this version"
        title="Download this version"
        ><${Icon} name="download"
      /></a>
      <${Button} onClick=${() => attempt(() => restore(version))}>Restore<//>
    <//>`;

  return show(
    ([current, earlier]) => html`
      <ul>
        <${Line} icon="file" title=${moment(current.modified)} detail=${bytes(current.size)}
          ><span class="badge">Current</span><//
        >
        ${earlier.map(line)}
      </ul>
      <p class="muted">
        ${
          earlier.length
            ? "Restoring one keeps the current content as a version."
            : "There are no earlier versions. One is kept each time the file changes."
        }
      </p>
    `,
  );
}
