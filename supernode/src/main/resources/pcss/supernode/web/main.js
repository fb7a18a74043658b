import { render } from "preact";
import { App } from "./shell/app.js";
import { html } from "./ui/html.js";
import "./ui/theme.js";

const page = location.pathname.startsWith("/s/")
  ? (await import("./shares/landing.js")).Landing
  : App;
render(html`<${page} />`, document.body);
