/** @typedef {"folder" | "file" | keyof typeof EXTENSIONS} Kind */

const EXTENSIONS = {
  image: "jpg jpeg png gif webp avif heic heif tif tiff bmp svg ico jxl",
  video: "mp4 m4v mov mkv webm avi wmv mpg mpeg mts m2ts flv 3gp ogv",
  audio: "mp3 m4a m4b aac flac ogg oga opus wav aif aiff wma",
  pdf: "pdf",
  text: "txt md markdown rst org tex log json yml yaml toml xml html css js ts py java c h go rs sh",
  document: "doc docx odt rtf pages epub",
  spreadsheet: "xls xlsx ods csv tsv numbers",
  presentation: "ppt pptx odp",
  archive: "zip tar gz tgz bz2 xz zst 7z rar iso dmg jar",
};

const KINDS = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, list]) =>
    list.split(" ").map((extension) => [extension, /** @type {Kind} */ (kind)]),
  ),
);

/** @param {string} name */
export const extensionOf = (name) => /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";

/** @param {{name: string, type: string}} entry @returns {Kind} */
export function kindOf(entry) {
  return entry.type === "folder" ? "folder" : (KINDS.get(extensionOf(entry.name)) ?? "file");
}

/**
 * Judged by the first hundred.
 *
 * @param {{name: string, type: string}[]} entries
 */
export function mostlyPictures(entries) {
  const sample = entries.slice(0, 100).map(kindOf);
  const pictures = sample.filter((kind) => kind === "image" || kind === "video");
  return pictures.length > Math.max(3, sample.length / 2);
}
