// sw.js holds every file's checksum, so any change to the site is a change to it, which browsers then notice.

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { bundleText } from "./bundle.js";
import { checksum, filesIn, web } from "./files.js";

/** Files of the npm package that no page uses, and that some hosts refuse to serve. */
const UNUSED = ["sw.js", "package.json", "foltl.d.ts", "LICENSE"];

/** Also stamps each page with the build's name. */
export async function writeServiceWorker(site) {
  const all = (await filesIn(site)).filter((name) => !UNUSED.includes(name));
  const z3Files = all.filter((name) => name.startsWith("assets/z3-"));
  const names = all.filter((name) => !z3Files.includes(name));
  const sums = await Promise.all(names.map(async (name) => [name, checksum(await readFile(join(site, name)))]));
  const code = await bundleText(join(web, "ts/service-worker/main.ts"));
  const id = checksum(JSON.stringify([sums, z3Files, code])).slice(0, 12);
  for (const page of names.filter((name) => name.endsWith(".html"))) {
    const html = await readFile(join(site, page), "utf8");
    const stamp = `<meta name="foltl-build" content="${id}" /></head>`;
    await writeFile(join(site, page), html.replace(/(<meta name="foltl-build"[^>]*>)?<\/head>/, stamp));
  }
  const build = { id, files: Object.fromEntries(sums), z3Files };
  await writeFile(join(site, "sw.js"), `const BUILD = ${JSON.stringify(build)};\n${code}`);
}
