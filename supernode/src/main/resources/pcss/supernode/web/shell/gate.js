/** @import { Values } from "../ui/controls.js" */
import { loginNeeded } from "../api/http.js";
import { Form } from "../ui/controls.js";
import { Modal } from "../ui/dialogs.js";
import { html } from "../ui/html.js";
import { useStore } from "../ui/store.js";

export function Brand() {
  return html`<span class="brand"
    ><img src="/app/icon.svg" alt="" width="28" height="28" />pcss</span
  >`;
}

/**
 * Covers the page while requests wait for a login. All below it stays as it was.
 *
 * @param {{title: string, action: string, logIn: (values: Values) => Promise<unknown>, children:
 *   import("../ui/html.js").Children}} props
 */
export function Gate({ title, action, logIn, children }) {
  if (!useStore(loginNeeded)) return null;
  /** @param {Values} values */
  const submit = (values) => logIn(values).then(() => loginNeeded.set(false));
  return html`<${Modal} kind="gate" label=${title}>
    <${Brand} />
    <h1>${title}</h1>
    <${Form} action=${action} onSubmit=${submit}>${children}<//>
  <//>`;
}
