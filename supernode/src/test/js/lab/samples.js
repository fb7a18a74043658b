import { execFileSync } from "node:child_process";
import { eventually } from "./tab.js";

export const MARKUP = `<img src=x onerror=alert(1)> "it's" & more.txt`;

/** In the order in which the app lists them. */
export const AWKWARD = [
  "  two spaces.txt",
  MARKUP,
  "🎉 party.txt",
  "100%25 #1?a=b+c;d\\.txt",
  "שלום עולם.txt",
];

/** Files in a folder, each holding its own name. */
export const filesIn = (folder, names) =>
  Object.fromEntries(names.map((name) => [`${folder}/${name}`, name]));

/** Each file of a zip as text, by an independent reader. */
export function unzip(path) {
  const script =
    "import json,sys,zipfile; z=zipfile.ZipFile(sys.argv[1]);" +
    "print(json.dumps({n: z.read(n).decode() for n in z.namelist() if n[-1] != '/'}))";
  return JSON.parse(execFileSync("/usr/bin/python3", ["-c", script, path]));
}

/** What ffmpeg makes of one of its built-in sources. */
export function media(source, ...format) {
  return execFileSync("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", source, ...format, "-"], {
    maxBuffer: Infinity,
  });
}

/** A JPEG stored red beside blue, whose EXIF says to turn it so that red is on top. */
export function sidewaysPhoto() {
  const jpeg = media("color=red:400x400,pad=800:400:color=blue", "-frames:v", "1", "-f", "mjpeg");
  const exif = "ffe10022 457869660000 4d4d002a00000008 0001 0112 0003 00000001 00060000 00000000";
  return Buffer.concat([
    jpeg.subarray(0, 2),
    Buffer.from(exif.replaceAll(" ", ""), "hex"),
    jpeg.subarray(2),
  ]);
}

/** A PDF with one line on each page. */
export function pdf(...lines) {
  const font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
  const kids = lines.map((_, index) => `${3 + 2 * index} 0 R`).join(" ");
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Count ${lines.length}/Kids[${kids}]>>`,
  ];
  for (const line of lines) {
    const text = `BT /F 24 Tf 72 700 Td (${line}) Tj ET`;
    objects.push(
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources${font}/Contents ${objects.length + 2} 0 R>>`,
      `<</Length ${text.length}>>\nstream\n${text}\nendstream`,
    );
  }
  let body = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  return `${body}${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`;
}

/** Video of 12 pictures a second, with sound, from two of ffmpeg's sources. */
export function clip(pictures, sound) {
  const codecs = ["-c:v", "libx264", "-preset", "ultrafast", "-g", "12", "-c:a", "flac"];
  return media(`${pictures},fps=12[out0];${sound}[out1]`, ...codecs, "-f", "matroska");
}

/** Stores a video, and resolves with its stream once that is ready. */
export async function encoded(user, path, content) {
  await user.put({ [path]: content });
  const { id } = await user.call("POST", "/streams", { path });
  await eventually(async () => (await user.call("GET", `/streams/${id}`)).state, "ready", 4);
  return user.call("GET", `/streams/${id}`);
}
