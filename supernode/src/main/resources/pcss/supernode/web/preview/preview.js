/** @import { Drive, Entry } from "../api/drive.js" */
import { useCallback, useEffect, useMemo, useRef } from "preact/hooks";
import { changes } from "../api/changes.js";
import { nameOf, parentOf } from "../api/paths.js";
import { actionsFor } from "../files/actions.js";
import { PeerNotice } from "../peers/notice.js";
import { Button, Name } from "../ui/controls.js";
import { Modal } from "../ui/dialogs.js";
import { bytes, moment, visible, whole } from "../ui/format.js";
import { html } from "../ui/html.js";
import { ActionBar } from "../ui/menu.js";
import { useLoad } from "../ui/page.js";
import { hrefWith, redirect, returnTo, route } from "../ui/route.js";
import { useStore } from "../ui/store.js";
import { Viewer } from "./viewer.js";

const SWIPE_PIXELS = 60;

/**
 * Covers the page with the file that the address's "open" names, if any.
 *
 * @param {{drive: Drive, among: Entry[]}} props
 */
export function Preview({ drive, among }) {
  const path = useStore(route).query.open;
  return path ? html`<${OpenFile} drive=${drive} among=${among} path=${path} />` : null;
}

const leave = () => returnTo(hrefWith({ open: null }));

/** @param {Entry | undefined} file */
const show = (file) => file && redirect(hrefWith({ open: file.path }));

/** @param {{drive: Drive, among: Entry[], path: string}} props */
function OpenFile({ drive, among, path }) {
  const files = useMemo(() => among.filter((entry) => entry.type === "file"), [among]);
  const index = useMemo(() => files.findIndex((entry) => entry.path === path), [files, path]);
  const isListed = index >= 0;
  // A deep link need not wait for the list.
  const asked = useLoad(
    useCallback(
      async (signal) => (isListed ? null : drive.entry(path, signal)),
      [drive, path, isListed],
    ),
  );
  const file = files[index] ?? (asked.value?.path === path ? asked.value : undefined);
  const [previous, next] = isListed ? [files[index - 1], files[index + 1]] : [];
  const touch = useRef(/** @type {Touch | null} */ (null));
  // The file that the preview began with, until the first step.
  const opened = useRef(path);
  if (opened.current !== path) opened.current = "";

  useEffect(
    () =>
      changes.subscribe(({ removed, added }) => {
        if (removed !== path) return;
        const renamed = added && parentOf(added.path) === parentOf(path) ? added : undefined;
        const successor = renamed ?? next ?? previous;
        if (successor) show(successor);
        else leave();
      }),
    [path, previous, next],
  );

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const takesArrows =
      event.target instanceof Element && event.target.matches("audio, video, select");
    if (event.altKey || event.shiftKey || takesArrows) return;
    show({ ArrowLeft: previous, ArrowRight: next }[event.key]);
  }

  /** @param {TouchEvent} event */
  function onTouchStart(event) {
    const onPicture =
      event.target instanceof Element && event.target.closest(".picture:not(.zoomed)");
    touch.current =
      onPicture && event.touches.length === 1 && visualViewport?.scale === 1
        ? event.touches[0]
        : null;
  }

  /** @param {TouchEvent} event */
  function onTouchEnd(event) {
    const moved = touch.current ? event.changedTouches[0].clientX - touch.current.clientX : 0;
    if (Math.abs(moved) > SWIPE_PIXELS) show(moved > 0 ? previous : next);
  }

  return html`<${Modal}
    kind="preview"
    label=${visible(nameOf(path))}
    onClose=${leave}
    onKeyDown=${onKeyDown}
  >
    <header class="toolbar">
      <${Button} icon="close" label="Close the preview" onClick=${leave} />
      <div class="line-text">
        <h2><${Name} text=${nameOf(path)} /></h2>
        ${file && html`<small>${bytes(file.size)} · ${moment(file.modified)}</small>`}
      </div>
      ${file && html`<${ActionBar} actions=${actionsFor(drive, [file])} shown=${2} />`}
    </header>
    <div class="stage" tabindex="0" autofocus onTouchStart=${onTouchStart} onTouchEnd=${onTouchEnd}>
      ${
        file
          ? html`<${Viewer}
              key=${file.path}
              drive=${drive}
              file=${file}
              wasOpened=${opened.current === path}
            />`
          : asked.show(() => null)
      }
    </div>
    ${
      isListed &&
      files.length > 1 &&
      html`<footer class="steps">
        <${Button}
          icon="left"
          label="Previous"
          aria-disabled=${!previous}
          onClick=${() => show(previous)}
        />
        <span>${whole(index + 1)} of ${whole(files.length)}</span>
        <${Button} icon="right" label="Next" aria-disabled=${!next} onClick=${() => show(next)} />
      </footer>`
    }
    ${drive.swarm && html`<${PeerNotice} swarm=${drive.swarm} />`}
  <//>`;
}
