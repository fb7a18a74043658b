import { Quota } from "../account/quota.js";
import { Button, Name } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { href } from "../ui/route.js";
import { attempt } from "../ui/toasts.js";
import { Brand } from "./gate.js";
import { PAGES } from "./pages.js";
import { signOut } from "./session.js";

/** @param {{current: string, user: import("../api/me.js").User, onFollow?: () => void}} props */
export function Sidebar({ current, user, onFollow }) {
  /** @param {boolean} forAdmins */
  const links = (forAdmins) =>
    [...PAGES]
      .filter(([, { label, admin = false }]) => label && admin === forAdmins)
      .map(
        ([page, { label, icon }]) =>
          html`<a
            href=${href(page)}
            aria-current=${page === current ? "page" : undefined}
            onClick=${onFollow}
          >
            <${Icon} name=${icon} />${label}
          </a>`,
      );
  return html`<div class="sidebar">
    <${Brand} />
    <nav aria-label="Main">
      ${links(false)} ${user.admin && html`<small>Administration</small>${links(true)}`}
    </nav>
    <${Quota} user=${user} />
    <div class="who">
      <span class="avatar" aria-hidden="true">${user.name[0]}</span>
      <${Name} text=${user.name} />
      <${Button} icon="signOut" label="Sign out" onClick=${() => attempt(signOut)} />
    </div>
  </div>`;
}
