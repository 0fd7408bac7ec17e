// Trunk's last step: turns the three wasm programs in its staging folder into the whole site.

import { cp, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { bundleAll } from "./bundle.js";
import { filesIn, root } from "./files.js";
import { writeManual } from "./manual.js";
import { notices } from "./notices.js";
import { writePackage } from "./package.js";
import { writeServiceWorker } from "./service-worker.js";
import { addWasm, addZ3 } from "./wasm.js";

const stage = process.env.TRUNK_STAGING_DIR;
if (!stage) throw new Error("this is a hook: run `trunk build`");
const release = process.env.TRUNK_PROFILE === "release";

const [pageWasm, engineWasm, fullWasm, z3] = await Promise.all([
  addWasm(stage, "page", release),
  addWasm(stage, "engine", release),
  addWasm(stage, "full", release),
  addZ3(stage),
]);
const { outputs, inputs } = await bundleAll(stage, { pageWasm, engineWasm, fullWasm, z3 });
await rm(join(stage, "snippets"), { recursive: true, force: true });
await Promise.all(["page.js", "engine.js", "full.js"].map((glue) => rm(join(stage, glue))));

// Trunk has written index.html already. The styles are bundled.
const isCopied = (path) => !["index.html", "styles"].some((name) => path === join(root, "static", name));
await cp(join(root, "static"), stage, { recursive: true, filter: isCopied });
await writeFile(join(stage, "notices.txt"), await notices(inputs));
await writeFile(join(stage, "foltl.js"), `export { analyze } from "./${outputs.get("foltl.js")}";\n`);

const pages = (await filesIn(stage)).filter((name) => name.endsWith(".html"));
await Promise.all(pages.map(linkAssets));
await writeManual(stage, outputs.get("manual.css"));
await writeServiceWorker(stage);
await writePackage(stage);

/** Replaces each `asset:name` by the file that the name was bundled into, and drops Trunk's own links. */
async function linkAssets(page) {
  const html = await readFile(join(stage, page), "utf8");
  const linked = html.replace(/<link data-trunk[^>]*>\s*/g, "").replace(/"asset:([^"]+)"/g, (_, name) => {
    if (!outputs.has(name)) throw new Error(`${page} names the asset ${name}, which is not built`);
    return `"${outputs.get(name)}"`;
  });
  await writeFile(join(stage, page), linked);
}
