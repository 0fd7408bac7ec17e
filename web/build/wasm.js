// The three wasm modules of the site.

import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { checksum, web, writeAsset } from "./files.js";

/** Moves a program that Trunk has built to the assets, and returns its name there. */
export async function addWasm(stage, program) {
  const path = join(stage, `${program}_bg.wasm`);
  const wasm = await readFile(path);
  await rm(path);
  return writeAsset(stage, program, "wasm", wasm);
}

/** z3 is gzipped here, since many hosts would send all 35 MB of it and some refuse a file so large. */
export async function addZ3(stage) {
  const read = (name) => readFile(join(web, "node_modules/z3-solver/build", name));
  const [script, wasm] = await Promise.all([read("z3-built.js"), read("z3-built.wasm")]);
  const packed = gzipSync(wasm);
  return {
    // As text, so that no bundler or host rewrites it.
    script: await writeAsset(stage, "z3", "js.txt", script),
    // Named after the unpacked module, so that another version of zlib does not make browsers fetch it again.
    wasm: await writeAsset(stage, "z3", "wasm.gz", packed, checksum(wasm)),
    bytes: script.length + packed.length,
  };
}
