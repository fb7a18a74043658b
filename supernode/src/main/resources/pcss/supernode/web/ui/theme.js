import { remembered } from "./store.js";

export const THEMES = ["System", "Light", "Dark"];
export const theme = remembered("theme", "System");

function apply() {
  document.documentElement.dataset.theme = theme.value;
}
theme.subscribe(apply);
apply();
