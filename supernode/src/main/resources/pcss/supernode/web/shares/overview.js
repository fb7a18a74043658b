/** @import { Entry } from "../api/drive.js" */
/** @import { Share } from "./share.js" */
import { ownDrive } from "../api/drive.js";
import { parentOf } from "../api/paths.js";
import { useListing } from "../files/listing.js";
import { remove } from "../files/operations.js";
import { Button, Name } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Card, Failure, Line, Page, Spinner } from "../ui/page.js";
import { href } from "../ui/route.js";
import { ShareLine } from "./share.js";
import { useShares } from "./sharing.js";

/** @param {Share} share */
function mine(share) {
  const { path, name, type } = share;
  const to =
    path &&
    (type === "folder" ? href("files", path) : href("files", parentOf(path), { open: path }));
  const title = to
    ? html`<a href=${to}><${Name} text=${path.slice(1) || name} /></a>`
    : html`<${Name} text=${name} /> <span class="badge">Deleted</span>`;
  return html`<${ShareLine} key=${share.id} share=${share} title=${title} />`;
}

/** @param {Entry} folder */
function theirs(folder) {
  return html`<${Line}
    key=${folder.path}
    icon="folder"
    detail="From ${folder.owner} · ${folder.writable ? "You can edit" : "You can view"}"
    title=${html`<a href=${href("files", folder.path)}><${Name} text=${folder.name} /></a>`}
  >
    <${Button} kind="quiet" onClick=${() => remove([folder])}>Leave<//>
  <//>`;
}

export function SharesPage() {
  const shares = useShares({});
  const { listing, entries, complete, error } = useListing(ownDrive, "/");
  const received = entries.filter((entry) => entry.owner);

  function withMe() {
    if (error) return html`<${Failure} error=${error} retry=${() => listing.load()} />`;
    if (received.length)
      return html`<ul>
        ${received.map(theirs)}
      </ul>`;
    return complete
      ? html`<p class="muted">Nobody shares a folder with you yet.</p>`
      : html`<${Spinner} />`;
  }

  return html`<${Page} title="Shares">
    <${Card} title="Shared by you">
      ${shares.show((list) =>
        list.length
          ? html`<ul>
              ${list.map(mine)}
            </ul>`
          : html`<p class="muted">Nothing yet. Choose Share in the menu of a file or folder.</p>`,
      )}
    <//>
    <${Card} title="Shared with you">${withMe()}<//>
  <//>`;
}
