import { useLayoutEffect, useState } from "preact/hooks";

export * from "../api/store.js";

/** @template T @param {import("../api/store.js").Store<T>} store */
export function useStore(store) {
  const [, show] = useState({});
  const shown = store.value;
  useLayoutEffect(() => {
    if (store.value !== shown) show({});
    return store.subscribe(() => show({}));
  }, [store, shown]);
  return shown;
}
