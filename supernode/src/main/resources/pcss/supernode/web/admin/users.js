/** @import { User } from "../api/me.js" */
/** @import { Action } from "../ui/menu.js" */
import { usage } from "../account/quota.js";
import { call, listAll } from "../api/http.js";
import { loadMe } from "../api/me.js";
import { Button, Checkbox, Field } from "../ui/controls.js";
import { askForm } from "../ui/dialogs.js";
import { bytes } from "../ui/format.js";
import { html } from "../ui/html.js";
import { MenuButton } from "../ui/menu.js";
import { Line, Page, useLoad } from "../ui/page.js";

const GB = 1e9;

/** @param {AbortSignal} signal @returns {Promise<User[]>} */
const loadUsers = (signal) => listAll("/users", signal);

/** @param {User} user */
const routeOf = (user) => `/users/${encodeURIComponent(user.name)}`;

/** @param {string} gigabytes */
const quotaOf = (gigabytes) => (gigabytes ? Math.round(Number(gigabytes) * GB) : null);

/** @param {User} [user] */
function rights(user) {
  const quota = user?.quotaBytes ?? null;
  return html`
    <${Field}
      label="Quota in GB"
      name="quota"
      type="number"
      min="0"
      step="any"
      placeholder="No limit"
      defaultValue=${quota === null ? "" : String(quota / GB)}
    />
    <${Checkbox}
      label="Admin: manages users and the cluster"
      name="admin"
      defaultChecked=${user?.admin}
    />
  `;
}

function create() {
  return askForm({
    title: "New user",
    action: "Create",
    body: html`
      <${Field}
        label="User name"
        name="name"
        required
        autocomplete="off"
        hint="Letters, digits and _ . @ -"
      />
      <${Field}
        label="Password"
        name="password"
        type="password"
        required
        autocomplete="new-password"
      />
      ${rights()}
    `,
    submit: ({ name, password, quota, admin }) =>
      call("POST", "/users", { name, password, quotaBytes: quotaOf(quota), admin: Boolean(admin) }),
  });
}

/** @param {User} user */
function edit(user) {
  return askForm({
    title: `Edit ${user.name}`,
    action: "Save",
    body: html`
      ${rights(user)}
      <${Field}
        label="New password"
        name="password"
        type="password"
        autocomplete="new-password"
        hint="Leave it empty to keep the present one."
      />
    `,
    submit: ({ password, quota, admin }) =>
      call("PATCH", routeOf(user), {
        password: password || undefined,
        quotaBytes: quotaOf(quota),
        admin: Boolean(admin),
      }),
  });
}

/** @param {User} user */
function erase(user) {
  return askForm({
    title: `Delete ${user.name}?`,
    action: "Delete for good",
    kind: "danger",
    body: html`
      <p>
        This deletes all their files (${bytes(user.usedBytes)}) for good. To keep the files, disable
        the user.
      </p>
      <${Field} label="Type the user's name" name="name" required autocomplete="off" />
    `,
    submit({ name }) {
      if (name !== user.name) throw new Error(`That is not “${user.name}”.`);
      return call("DELETE", routeOf(user));
    },
  });
}

export function UsersPage() {
  const { show, reload } = useLoad(loadUsers);
  /** The change may be to oneself. */
  const refresh = () => (reload(), loadMe());

  /** @param {User} user */
  function line(user) {
    const toggle = () => call("PATCH", routeOf(user), { disabled: !user.disabled });
    /** @type {Action[]} */
    const actions = [
      { label: "Edit", icon: "rename", run: () => edit(user).then(refresh) },
      {
        label: user.disabled ? "Enable" : "Disable",
        icon: user.disabled ? "check" : "close",
        run: () => toggle().then(refresh),
      },
      { label: "Delete", icon: "trash", run: () => erase(user).then(refresh) },
    ];
    return html`<${Line} key=${user.name} icon="user" title=${user.name} detail=${usage(user)}>
      ${user.admin && html`<span class="badge">Admin</span>`}
      ${user.disabled && html`<span class="badge bad">Disabled</span>`}
      <${MenuButton} icon="more" label="Actions for ${user.name}" actions=${actions} />
    <//>`;
  }

  return html`<${Page}
    title="Users"
    tools=${html`<${Button} kind="primary" icon="plus" onClick=${() => create().then(reload)}
      >New user<//
    >`}
  >
    ${show(
      (users) =>
        html`<ul>
          ${users.map(line)}
        </ul>`,
    )}
  <//>`;
}
