import { html } from "./html.js";

const SHEET =
  "M6.5 3H14l5 5v11.5a1.5 1.5 0 0 1-1.5 1.5h-11A1.5 1.5 0 0 1 5 19.5v-15A1.5 1.5 0 0 1 6.5 3zM14 3v5h5";
const FOLDER = "M3 7a2 2 0 0 1 2-2h4l2.2 2.5H19a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2z";
const FRAME = "M5.5 4.5h13a2 2 0 0 1 2 2v11a2 2 0 0 1-2 2h-13a2 2 0 0 1-2-2v-11a2 2 0 0 1 2-2z";
const TRAY = "M4.5 15v3a2 2 0 0 0 2 2h11a2 2 0 0 0 2-2v-3";

/** @param {number} x @param {number} y @param {number} r */
const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** Outlines on a grid of 24. */
const PATHS = {
  folder: FOLDER,
  newFolder: FOLDER + "M12 10.5v5M9.5 13h5",
  move: FOLDER + "M8.5 13h7M13 10.5l2.5 2.5-2.5 2.5",
  file: SHEET,
  text: SHEET + "M8.5 13h7M8.5 17h5",
  document: SHEET + "M8.5 9h2M8.5 13h7M8.5 17h7",
  pdf: SHEET + "M9.5 18v-6h2.5a2 2 0 0 1 0 4H9.5",
  spreadsheet: SHEET + "M8.5 12h7v6h-7zM8.5 15h7M12 12v6",
  presentation: SHEET + "M9 17.5V15M12 17.5V12M15 17.5V14",
  archive: SHEET + "M10 6v1M10 10v1M9 14h2v3H9z",
  image: FRAME + circle(15.5, 9.5, 1.3) + "M3.5 16 9 11l8.5 8.5",
  video: FRAME + "M10 9v6l5-3z",
  audio: circle(7, 17.5, 2.5) + circle(16.5, 15.5, 2.5) + "M9.5 17.5V6L19 4v11.5",
  play: "M8 5v14l11.5-7z",
  sound: "M4 9.5v5h3.5L12 18.5v-13l-4.5 4zM15.5 9a4.5 4.5 0 0 1 0 6M18 6.5a8 8 0 0 1 0 11",
  layers: "M12 4l8.5 4.5L12 13 3.5 8.5zM3.5 12.3 12 16.8l8.5-4.5M3.5 16 12 20.5l8.5-4.5",
  search: circle(10.5, 10.5, 6.5) + "M15.5 15.5 20 20",
  upload: TRAY + "M12 15V4M7.5 8.5 12 4l4.5 4.5",
  download: TRAY + "M12 4v11M7.5 10.5 12 15l4.5-4.5",
  trash: "M4 7h16M9.5 7V4h5v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
  rename: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  copy: "M9 9h11v11H9zM15 5.5V4H4v11h1.5",
  share:
    circle(6, 12, 2.5) +
    circle(17.5, 6, 2.5) +
    circle(17.5, 18, 2.5) +
    "M8.3 10.8l7-3.6M8.3 13.2l7 3.6",
  link: "M9.5 14.5l5-5M11 7l1.5-1.5a4.2 4.2 0 0 1 6 6L17 13M13 17l-1.5 1.5a4.2 4.2 0 0 1-6-6L7 11",
  versions: circle(12, 12, 8.5) + "M12 7.5V12l3 2",
  restore: "M8.5 5 4 9.5 8.5 14M4 9.5h11a5 5 0 0 1 0 10h-4",
  refresh: "M19.5 13a7.5 7.5 0 1 1-2-6L20 9.5M20 4.5v5h-5",
  user: circle(12, 8, 4) + "M4.5 20a7.8 6.5 0 0 1 15 0",
  users:
    circle(9, 8.5, 3.5) +
    "M2.5 19.5a6.7 6 0 0 1 13 0M16 5.3a3.5 3.5 0 0 1 0 6.4M18 15a6 6 0 0 1 3.5 4.5",
  server: "M4 4.5h16v6H4zM4 13.5h16v6H4zM7.5 7.5h1M7.5 16.5h1",
  drive: "M3.5 13.5 6.5 5h11l3 8.5V19h-17zM3.5 13.5h17M16 16.3h1",
  key: circle(8, 15.5, 4) + "M11 12.5 19.5 4M16.5 7l3 3",
  signOut: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  list: "M9 6.5h11M9 12h11M9 17.5h11M4 6.5h1M4 12h1M4 17.5h1",
  grid: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  menu: "M4 7h16M4 12h16M4 17h16",
  more: circle(12, 5.5, 0.8) + circle(12, 12, 0.8) + circle(12, 18.5, 0.8),
  alert: circle(12, 12, 9) + "M12 7.5V13M12 16.3v.2",
  plus: "M12 5v14M5 12h14",
  check: "M5 12.5 10 17.5 19 7",
  close: "M6 6l12 12M18 6 6 18",
  left: "M14.5 6l-6 6 6 6",
  right: "M9.5 6l6 6-6 6",
  up: "M6 14.5l6-6 6 6",
  down: "M6 9.5l6 6 6-6",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {{name: IconName}} props */
export function Icon({ name }) {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d=${PATHS[name]} />
  </svg>`;
}
