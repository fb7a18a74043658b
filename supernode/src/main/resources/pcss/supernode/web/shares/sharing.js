/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Values } from "../ui/controls.js" */
/** @import { Share } from "./share.js" */
import { useCallback, useEffect, useMemo, useState } from "preact/hooks";
import { changes } from "../api/changes.js";
import { listAll, withQuery } from "../api/http.js";
import { PeerSwitch } from "../peers/switch.js";
import { Checkbox, Choice, Field, Form } from "../ui/controls.js";
import { tell } from "../ui/dialogs.js";
import { quoted } from "../ui/format.js";
import { html } from "../ui/html.js";
import { useLoad } from "../ui/page.js";
import { throttled } from "../ui/store.js";
import { saveShare, ShareLine, sharesChanged } from "./share.js";

/**
 * One's own shares: of one path, or all. A link's visitor has none.
 *
 * @param {{path?: string, isLink?: boolean}} scope
 */
export function useShares({ path, isLink }) {
  /** @type {(signal: AbortSignal) => Promise<Share[]>} */
  const load = useCallback(
    async (signal) => (isLink ? [] : listAll(withQuery("/shares", { path }), signal)),
    [path, isLink],
  );
  const shares = useLoad(load);
  useEffect(() => sharesChanged.subscribe(shares.reload), [shares.reload]);
  return shares;
}

/**
 * The paths to mark as shared.
 *
 * @param {Drive} drive
 */
export function useSharedPaths({ isLink }) {
  const { value, reload } = useShares({ isLink });
  useEffect(
    () => (value?.length ? changes.subscribe(throttled(reload, 1000)) : undefined),
    [value, reload],
  );
  return useMemo(() => new Set(value?.map((share) => share.path)), [value]);
}

/** @param {Entry} entry */
export function showSharing(entry) {
  return tell(`Share ${quoted(entry.name)}`, html`<${Sharing} entry=${entry} />`);
}

const WAYS = ["By link", "With a user"];

/** @param {{entry: Entry}} props */
function Sharing({ entry: { path, type } }) {
  const shares = useShares({ path });
  const [way, setWay] = useState(WAYS[0]);

  /**
   * A link lasts to the end of the chosen day, where its maker is.
   *
   * @param {Values} values
   */
  const link = ({ password, lastDay, peers }) =>
    saveShare({
      path,
      password: password || undefined,
      expires: lastDay ? new Date(`${lastDay}T23:59:59`) : undefined,
      peers: Boolean(peers),
    });
  /** @param {Values} values */
  const invite = ({ user, writable }) =>
    saveShare({ path, user: user.trim(), writable: Boolean(writable) });

  return html`
    ${
      type === "folder" &&
      html`<${Choice} label="How to share" options=${WAYS} value=${way} onChange=${setWay} />`
    }
    ${
      way === WAYS[0]
        ? html`<${Form} key="link" action="Create link" onSubmit=${link}>
            <p class="muted" tabindex="-1" autofocus>
              Whoever has the link can view and download, without an account.
            </p>
            <div class="columns">
              <${Field}
                label="Password (optional)"
                name="password"
                type="password"
                autocomplete="new-password"
              />
              <${Field} label="Last day (optional)" name="lastDay" type="date" max="9999-12-30" />
            </div>
            <${PeerSwitch} name="peers" />
          <//>`
        : html`<${Form} key="user" action="Share" onSubmit=${invite}>
            <${Field}
              label="User name"
              name="user"
              required
              autocomplete="off"
              hint="The folder appears in their drive."
            />
            <${Checkbox} label="They can add, change and delete files" name="writable" />
          <//>`
    }
    ${shares.show(
      (list) =>
        list.length > 0 &&
        html`<ul class="ruled">
          ${list.map((share) => html`<${ShareLine} key=${share.id} share=${share} />`)}
        </ul>`,
    )}
  `;
}
