import { eventually } from "./tab.js";

/** Drawing video is most of a test's work. This is large enough to call for a 360p picture. */
const viewport = { width: 480, height: 440 };

function notePlayback() {
  const seen = (globalThis.seen = { firstWidth: 0, seconds: [] });
  const on = (type, note) => document.addEventListener(type, ({ target }) => note(target), true);
  on("loadedmetadata", (video) => (seen.firstWidth ||= video.videoWidth));
  on("timeupdate", (video) => video.seeking || seen.seconds.push(video.currentTime));
}

/** The player in a tab, as its viewer sees it. */
export class Screen {
  constructor(tab) {
    this.tab = tab;
    this.video = tab.page.locator("video");
  }

  /** Opens a tab by a journey's `open`. */
  static async in(open, user, address, { script = "", ...options } = {}) {
    const scripts = `(${notePlayback})(); ${script}`;
    return new Screen(await open(user, address, { viewport, script: scripts, ...options }));
  }

  /** The first picture's width, and the times that have been shown. */
  seen() {
    return this.tab.page.evaluate("seen");
  }

  get(property) {
    return this.video.evaluate((video, name) => video[name], property);
  }

  set(properties) {
    return this.video.evaluate((video, values) => void Object.assign(video, values), properties);
  }

  /** Waits until a new picture is shown, and one of this width if that is given. */
  shows(width) {
    const next = (video) =>
      new Promise((resolve) => {
        video.requestVideoFrameCallback((_, frame) => resolve(frame.width));
        setTimeout(resolve, 1000, 0);
      });
    return eventually(async () => {
      const shown = await this.video.evaluate(next);
      return width ? shown : shown > 0;
    }, width ?? true);
  }

  /** Waits until it plays this far, which may take encoding. */
  passes(seconds) {
    const isPast = (video, time) => video.currentTime > time && !video.seeking;
    return eventually(() => this.video.evaluate(isPast, seconds), true, 3);
  }

  pause() {
    return this.video.evaluate((video) => video.pause());
  }

  play() {
    return this.video.evaluate((video) => video.play());
  }

  choose(quality) {
    return this.tab.front.getByLabel("Quality").selectOption({ label: quality });
  }

  /** What the open panel says of each layer, lowest first. */
  async layers() {
    const cells = this.tab.front.getByRole("region", { name: "Layers" }).getByRole("cell");
    return (await cells.allInnerTexts()).map((text) => text.split("\n")[0].trim()).reverse();
  }
}
