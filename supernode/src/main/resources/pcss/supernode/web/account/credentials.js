import { call, listAll } from "../api/http.js";
import { Button, Copyable, Field, Name } from "../ui/controls.js";
import { askForm, confirm, tell } from "../ui/dialogs.js";
import { day, quoted } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Card, Line, useLoad } from "../ui/page.js";
import { attempt } from "../ui/toasts.js";

/**
 * @typedef {{id: string, created: string, name?: string, comment?: string, fingerprint?: string}}
 *   Credential
 */

/** @param {AbortSignal} signal */
const loadKeys = (signal) => listAll("/me/keys", signal);

/** @param {AbortSignal} signal */
const loadTokens = (signal) => listAll("/me/tokens", signal);

/** @param {{route: string, items: Credential[], none: string, reload: () => void}} props */
function Credentials({ route, items, none, reload }) {
  /** @param {Credential} credential */
  function line({ id, created, name, comment, fingerprint }) {
    const title = name || comment || "Unnamed key";
    async function revoke() {
      if (
        !(await confirm(
          `Revoke ${quoted(title)}?`,
          "Whatever uses it is locked out at once.",
          "Revoke",
        ))
      )
        return;
      await call("DELETE", `${route}/${encodeURIComponent(id)}`);
      reload();
    }
    return html`<${Line}
      key=${id}
      icon="key"
      title=${html`<${Name} text=${title} />`}
      detail="${fingerprint ? `${fingerprint} · ` : ""}Added: ${day(created)}"
    >
      <${Button} icon="trash" label="Revoke" onClick=${() => attempt(revoke)} />
    <//>`;
  }
  return items.length
    ? html`<ul>
        ${items.map(line)}
      </ul>`
    : html`<p class="muted">${none}</p>`;
}

export function Keys() {
  const { show, reload } = useLoad(loadKeys);
  const add = () =>
    askForm({
      title: "Add an SSH key",
      action: "Add",
      body: html`<${Field}
        as="textarea"
        rows="4"
        label="Public key"
        name="key"
        required
        placeholder="ssh-ed25519 AAAA…"
        hint="The line in ~/.ssh/id_ed25519.pub. If there is none, run ssh-keygen."
      />`,
      async submit({ key }) {
        if (key.includes("PRIVATE KEY"))
          throw new Error("This is a private key; paste the file that ends in .pub.");
        await call("POST", "/me/keys", { key: key.trim() });
        reload();
      },
    });
  return html`<${Card}
    title="SSH keys"
    about="A key lets sshfs and sftp connect, and reconnect, without your password."
    tools=${html`<${Button} icon="plus" onClick=${add}>Add a key<//>`}
  >
    ${show(
      (items) =>
        html`<${Credentials}
          route="/me/keys"
          items=${items}
          none="You have no keys."
          reload=${reload}
        />`,
    )}
  <//>`;
}

export function Tokens() {
  const { show, reload } = useLoad(loadTokens);
  async function create() {
    let token = "";
    await askForm({
      title: "New token",
      action: "Create",
      body: html`<${Field}
        label="Name"
        name="name"
        required
        autocomplete="off"
        hint="What will use it, such as “laptop backup”."
      />`,
      submit: async ({ name }) => ({ token } = await call("POST", "/me/tokens", { name })),
    });
    reload();
    if (token)
      await tell(
        "Your new token",
        html`<p>Copy it now; it is not shown again.</p>
          <${Copyable} text=${token} label="the token" />`,
      );
  }
  return html`<${Card}
    title="Tokens"
    about="A token stands in for your password in scripts and apps."
    tools=${html`<${Button} icon="plus" onClick=${create}>New token<//>`}
  >
    ${show(
      (items) =>
        html`<${Credentials}
          route="/me/tokens"
          items=${items}
          none="You have no tokens."
          reload=${reload}
        />`,
    )}
  <//>`;
}
