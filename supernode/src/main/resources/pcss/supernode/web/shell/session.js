import { API, call, loginNeeded, send } from "../api/http.js";
import { me } from "../api/me.js";
import { Field } from "../ui/controls.js";
import { confirm } from "../ui/dialogs.js";
import { html } from "../ui/html.js";
import { clearUploads, uploads } from "../uploads/queue.js";
import { unfinished } from "../uploads/transfer.js";
import { Gate } from "./gate.js";

/** Tells this browser's other tabs who is signed in now, since they share the cookie. */
const tabs = new BroadcastChannel("session");
tabs.addEventListener("message", ({ data: name }) => {
  if (me.value && me.value.name !== name) restart();
  else if (name) loginNeeded.set(false);
});

/**
 * Forgets all that the page holds. Never resolves, so nothing that waits goes on as another user.
 */
function restart() {
  clearUploads();
  location.replace("/");
  return new Promise(() => {});
}

/** @param {import("../ui/controls.js").Values} values */
async function signIn({ name, password }) {
  const user = name.trim();
  await send("POST", `${API}/session`, { json: { name: user, password }, isLogin: true });
  tabs.postMessage(user);
  if (me.value && me.value.name !== user) await restart();
}

export async function signOut() {
  if (uploads.value.busy && !(await confirm("Sign out?", "This cancels your uploads.", "Sign out")))
    return;
  clearUploads();
  await call("DELETE", "/session");
  unfinished.set([]);
  tabs.postMessage(null);
  await restart();
}

export function SignIn() {
  const lapsed = me.value?.name;
  return html`<${Gate}
    title=${lapsed ? "Sign in again to go on" : "Sign in"}
    action="Sign in"
    logIn=${signIn}
  >
    <${Field}
      label="User name"
      name="name"
      required
      autocomplete="username"
      defaultValue=${lapsed}
    />
    <${Field}
      label="Password"
      name="password"
      type="password"
      required
      autocomplete="current-password"
      autofocus=${Boolean(lapsed)}
    />
  <//>`;
}
