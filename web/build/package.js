// Makes the built site an npm package as well: `npm pack ./dist`.

import { copyFile, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { root, web } from "./files.js";

export async function writePackage(stage) {
  const workspace = await readFile(join(root, "Cargo.toml"), "utf8");
  const field = (name) => workspace.match(new RegExp(`^${name} = "(.+)"`, "m"))[1];
  const manifest = {
    name: "foltl",
    version: field("version"),
    description: "First-order temporal logic on finite words, for browsers and Node.js: analyze() and <foltl-check>",
    license: field("license"),
    type: "module",
    main: "./foltl.js",
    types: "./foltl.d.ts",
    exports: { ".": { types: "./foltl.d.ts", default: "./foltl.js" }, "./foltl.js": "./foltl.js" },
    engines: { node: ">=20.16" },
  };
  await writeFile(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  await copyFile(join(web, "ts/foltl.d.ts"), join(stage, "foltl.d.ts"));
  await copyFile(join(root, "LICENSE"), join(stage, "LICENSE"));
}
