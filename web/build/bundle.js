// Bundles the scripts and styles. ts/build.d.ts declares the modules that are made up here.

import { build } from "esbuild";
import { readdir, readFile } from "node:fs/promises";
import { basename, extname, join, relative, resolve } from "node:path";
import { root, web, writeAsset } from "./files.js";

const common = {
  absWorkingDir: web,
  nodePaths: [join(web, "node_modules")],
  bundle: true,
  minify: true,
  metafile: true,
  target: ["chrome123", "firefox120", "safari17.5"],
  legalComments: "none",
  loader: { ".svg": "dataurl", ".woff2": "dataurl" },
  logLevel: "warning",
  // wasm-bindgen names a module once for each function that is imported from it.
  logOverride: { "duplicate-object-key": "silent" },
};

/** One script or style sheet with all that it imports, as text. */
export async function bundleText(entry, plugins = [], inputs = new Set()) {
  const { outputFiles, metafile } = await build({ ...common, entryPoints: [entry], write: false, plugins });
  noteInputs(metafile, inputs);
  return outputFiles[0].text;
}

/** Returns the file of each asset by its plain name, and every source file that went into one. */
export async function bundleAll(stage, files) {
  const inputs = new Set();
  const outputs = new Map();
  const styles = new Map();
  for (const name of ["page", "embed", "deck", "manual"]) {
    styles.set(name, await bundleText(join(root, `static/styles/${name}.css`), [], inputs));
    outputs.set(`${name}.css`, `assets/${await writeAsset(stage, name, "css", styles.get(name))}`);
  }

  const worker = await bundleText(join(web, "ts/worker/main.ts"), [modules(stage, {})], inputs);
  const fullWorker = await bundleText(join(web, "ts/worker/main.ts"), [modules(stage, {}, "full")], inputs);
  const layoutWorker = await bundleText(join(web, "ts/picture/layout-worker.ts"), [], inputs);
  const texts = {
    worker: exportText(worker),
    "full-worker": exportText(fullWorker),
    "layout-worker": exportText(layoutWorker),
    "embed-css": exportText(styles.get("embed")),
  };
  const savedAssets = `export * from "@ts/saved/assets";`;
  const saved = await bundleText(join(web, "ts/saved/main.ts"), [modules(stage, { ...texts, assets: savedAssets })]);
  const assets = assetsModule({
    ...files,
    savedScript: await writeAsset(stage, "saved", "js", saved),
    pageCss: basename(outputs.get("page.css")),
  });

  const { metafile } = await build({
    ...common,
    entryPoints: (await readdir(join(web, "ts/entries"))).map((name) => join(web, "ts/entries", name)),
    format: "esm",
    splitting: true,
    outdir: join(stage, "assets"),
    entryNames: "[name]-[hash]",
    plugins: [modules(stage, { ...texts, assets })],
  });
  noteInputs(metafile, inputs);
  for (const [output, { entryPoint }] of Object.entries(metafile.outputs)) {
    if (!entryPoint?.startsWith("ts/entries/")) continue;
    outputs.set(`${basename(entryPoint, extname(entryPoint))}.js`, relative(stage, resolve(web, output)));
  }
  return { outputs, inputs };
}

function noteInputs(metafile, inputs) {
  Object.keys(metafile.inputs).forEach((input) => inputs.add(resolve(web, input)));
}

function exportText(text) {
  return `export default ${JSON.stringify(text)};`;
}

/** A user's bundler copies the files that are named as `new URL("./file", import.meta.url)`, and only those. */
function assetsModule({ pageWasm, engineWasm, fullWasm, z3, savedScript, pageCss }) {
  const copied = (name) => `new URL("./${name}", import.meta.url)`;
  return `
    const beside = (name) => new URL(name, import.meta.url);
    export const site = beside("../");
    export const pageWasm = ${copied(pageWasm)};
    export const engineWasm = ${copied(engineWasm)};
    export const fullWasm = ${copied(fullWasm)};
    export const z3 = { script: ${copied(z3.script)}, wasm: ${copied(z3.wasm)}, bytes: ${z3.bytes} };
    export const relocated = pageWasm.href !== beside("${pageWasm}").href;
    export const savedScript = beside("${savedScript}");
    export const pageCss = beside("${pageCss}");
    export const notices = beside("../notices.txt");
    export const savedAddress = undefined;`;
}

/**
 * Resolves `@build/NAME` to `made[NAME]`, `@wasm/NAME` to wasm-bindgen's script, and `@ts/PATH` to ts/PATH.ts.
 * `engine` is the program that `@wasm/engine` stands for.
 */
function modules(stage, made, engine = "engine") {
  const after = (path) => path.slice(path.indexOf("/") + 1);
  return {
    name: "foltl",
    setup(esbuild) {
      esbuild.onResolve({ filter: /^@ts\// }, ({ path }) => ({ path: join(web, "ts", `${after(path)}.ts`) }));
      esbuild.onResolve({ filter: /^@(build|wasm)\// }, ({ path }) => ({ path, namespace: "made" }));
      esbuild.onLoad({ filter: /^@build\//, namespace: "made" }, ({ path }) => ({ contents: made[after(path)] }));
      esbuild.onLoad({ filter: /^@wasm\//, namespace: "made" }, async ({ path }) => {
        // The module is always handed in. The script's own guess at its address names a file that is not shipped.
        const glue = await readFile(join(stage, `${after(path).replace("engine", engine)}.js`), "utf8");
        return { contents: glue.replace(/new URL\('\w+_bg.wasm', import.meta.url\)/, "undefined"), resolveDir: stage };
      });
    },
  };
}
