import { call } from "../api/http.js";
import { Button, Choice, Field } from "../ui/controls.js";
import { askForm } from "../ui/dialogs.js";
import { html } from "../ui/html.js";
import { Card, Page } from "../ui/page.js";
import { useStore } from "../ui/store.js";
import { theme, THEMES } from "../ui/theme.js";
import { toast } from "../ui/toasts.js";
import { Keys, Tokens } from "./credentials.js";
import { Quota } from "./quota.js";

/** @param {string} name */
function changePassword(name) {
  return askForm({
    title: "Change your password",
    action: "Change",
    body: html`
      <input hidden autocomplete="username" value=${name} />
      <${Field}
        label="Current password"
        name="current"
        type="password"
        required
        autocomplete="current-password"
      />
      <${Field}
        label="New password"
        name="password"
        type="password"
        required
        autocomplete="new-password"
      />
      <${Field}
        label="New password again"
        name="again"
        type="password"
        required
        autocomplete="new-password"
      />
    `,
    async submit({ current, password, again }) {
      if (password !== again) throw new Error("The two new passwords differ.");
      await call("POST", "/me/password", { current, password });
      toast({ text: "Your password is changed." });
    },
  });
}

/** @param {{user: import("../api/me.js").User}} props */
export function AccountPage({ user }) {
  return html`<${Page} title="Account">
    <${Card} title="Storage"><${Quota} user=${user} /><//>
    <${Card}
      title="Password"
      about="Changing it signs out your other browsers. Keys and tokens keep working."
      tools=${html`<${Button} onClick=${() => changePassword(user.name)}>Change password<//>`}
    />
    <${Keys} />
    <${Tokens} />
    <${Card}
      title="Appearance"
      about="For this browser."
      tools=${html`<${Choice}
        label="Theme"
        options=${THEMES}
        value=${useStore(theme)}
        onChange=${(/** @type {string} */ chosen) => theme.set(chosen)}
      />`}
    />
  <//>`;
}
