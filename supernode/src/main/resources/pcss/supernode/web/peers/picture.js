/** @import { Content } from "./content.js" */
import { useEffect, useRef, useState } from "preact/hooks";
import { originUrl, pictureUrl } from "./content.js";

/**
 * The address to show a picture from. Through peers it takes a while, in which the last one holds.
 *
 * @param {Content} content
 */
export function usePicture(content) {
  const plain = originUrl(content);
  const latest = useRef(content);
  latest.current = content;
  const [url, setUrl] = useState(/** @type {string | undefined} */ (undefined));
  useEffect(() => {
    const control = new AbortController();
    const { signal } = control;
    pictureUrl(latest.current, signal).then((found) => signal.aborted || setUrl(found));
    return () => control.abort();
  }, [plain]);
  return content.drive.swarm ? url : plain;
}
