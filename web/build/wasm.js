// The three wasm modules of the site.

import { execFile } from "node:child_process";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { cached, checksum, web, writeAsset } from "./files.js";

/** Moves a program that Trunk has built to the assets, and returns its name there. */
export async function addWasm(stage, program, release) {
  const path = join(stage, `${program}_bg.wasm`);
  let wasm = await readFile(path);
  if (release) {
    const flags = [program === "engine" ? "-O2" : "-Oz", "--strip-debug", "--strip-producers"];
    const wasmOpt = join(web, "node_modules/binaryen/bin/wasm-opt");
    const optimize = (output) => promisify(execFile)(process.execPath, [wasmOpt, ...flags, path, "-o", output]);
    wasm = await cached([checksum(wasm), checksum(await readFile(wasmOpt)), flags].join(), optimize);
  }
  await rm(path);
  return writeAsset(stage, program, "wasm", wasm);
}

/** z3 is gzipped here, since many hosts would send all 35 MB of it and some refuse a file so large. */
export async function addZ3(stage) {
  const read = (name) => readFile(join(web, "node_modules/z3-solver/build", name));
  const [script, wasm] = await Promise.all([read("z3-built.js"), read("z3-built.wasm")]);
  const sum = checksum(wasm);
  const packed = await cached(`gzip ${sum}`, async (output) => writeFile(output, await promisify(gzip)(wasm)));
  return {
    // As text, so that no bundler or host rewrites it.
    script: await writeAsset(stage, "z3", "js.txt", script),
    wasm: await writeAsset(stage, "z3", "wasm.gz", packed, sum),
    bytes: script.length + packed.length,
  };
}
