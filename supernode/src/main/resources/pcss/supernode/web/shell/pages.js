/** @import { User } from "../api/me.js" */
/** @import { IconName } from "../ui/icons.js" */
/** @import { Route } from "../ui/route.js" */
import { ownDrive } from "../api/drive.js";
import { Browser } from "../files/browser.js";
import { html } from "../ui/html.js";
import { Notice, useLoad } from "../ui/page.js";

/** @typedef {(props: {place: Route, user: User}) => unknown} View */

/**
 * A page whose modules are fetched at its first visit.
 *
 * @param {() => Promise<View>} load
 * @returns {View}
 */
function lazy(load) {
  return function Lazy(props) {
    return useLoad(load).show((view) => html`<${view} ...${props} />`);
  };
}

/**
 * By their names in the address. Those with a label are in the sidebar.
 *
 * @type {Map<string, {view: View, label?: string, icon?: IconName, admin?: boolean}>}
 */
export const PAGES = new Map([
  ["files", { label: "Files", icon: "folder", view: FilesPage }],
  ["search", { view: lazy(async () => (await import("../search/results.js")).SearchPage) }],
  [
    "photos",
    {
      label: "Photos",
      icon: "image",
      view: lazy(async () => (await import("../photos/photos.js")).PhotosPage),
    },
  ],
  [
    "shares",
    {
      label: "Shares",
      icon: "share",
      view: lazy(async () => (await import("../shares/overview.js")).SharesPage),
    },
  ],
  [
    "trash",
    {
      label: "Trash",
      icon: "trash",
      view: lazy(async () => (await import("../history/trash.js")).TrashPage),
    },
  ],
  [
    "connect",
    {
      label: "Connect a drive",
      icon: "drive",
      view: lazy(async () => (await import("../account/connect.js")).ConnectPage),
    },
  ],
  [
    "account",
    {
      label: "Account",
      icon: "user",
      view: lazy(async () => (await import("../account/account.js")).AccountPage),
    },
  ],
  [
    "users",
    {
      label: "Users",
      icon: "users",
      admin: true,
      view: lazy(async () => (await import("../admin/users.js")).UsersPage),
    },
  ],
  [
    "cluster",
    {
      label: "Cluster",
      icon: "server",
      admin: true,
      view: lazy(async () => (await import("../admin/cluster.js")).ClusterPage),
    },
  ],
]);

/** @param {{place: Route}} props */
function FilesPage({ place: { path } }) {
  return html`<${Browser} key=${path} drive=${ownDrive} path=${path} />`;
}

/** @param {{place: Route, user: User}} props */
export function CurrentPage({ place, user }) {
  const page = PAGES.get(place.page);
  if (!page) return html`<${Notice} icon="alert" title="There is no such page" />`;
  if (page.admin && !user.admin)
    return html`<${Notice} icon="key" title="This page is for admins" />`;
  return html`<${page.view} place=${place} user=${user} />`;
}
