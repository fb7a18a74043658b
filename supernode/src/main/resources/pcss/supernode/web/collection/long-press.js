import { useRef } from "preact/hooks";

const HOLD_MILLIS = 450;

/** Tells a held finger from a tap or a scroll. Browsers' own "contextmenu" does not come on iOS. */
export function useLongPress() {
  const press = useRef({ timer: 0, isTouch: false, wasLong: false }).current;
  const release = () => clearTimeout(press.timer);
  return {
    /** The last press, for the click or menu event that follows it. */
    press,
    /**
     * The properties of an element that can be held.
     *
     * @param {() => void} onHold
     */
    holdable: (onHold) => ({
      /** @param {PointerEvent} event */
      onPointerDown(event) {
        release();
        Object.assign(press, { isTouch: event.pointerType === "touch", wasLong: false });
        if (!press.isTouch) return;
        press.timer = setTimeout(() => {
          press.wasLong = true;
          onHold();
        }, HOLD_MILLIS);
      },
      onPointerUp: release,
      onPointerCancel: release,
    }),
  };
}
