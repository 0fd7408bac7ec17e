// The wasm modules of the site.

import { transform } from "esbuild";
import { execFileSync } from "node:child_process";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { checksum, web, writeAsset } from "./files.js";

/** A quarter smaller than gzip, which is the most that every browser can unpack by itself. */
const XZ = ["--stdout", "--threads=1", "--check=crc32", "--lzma2=preset=9e,dict=4MiB,pb=0,lc=2"];

/** Moves a program that Trunk has built to the assets, and returns its name there. */
export async function addWasm(stage, program, release) {
  const path = join(stage, `${program}_bg.wasm`);
  const wasm = await readFile(path);
  await rm(path);
  if (!release) return writeAsset(stage, program, "wasm", wasm);
  const { toStreams, fromStreams } = await wasmStreams();
  const input = toStreams(wasm);
  if (!wasm.equals(fromStreams(input))) throw new Error(`${program} does not come back from its streams`);
  return writeAsset(stage, program, "wasm.xz", execFileSync("xz", XZ, { input, maxBuffer: wasm.length }));
}

/** The page's own module, so that packing and unpacking cannot drift apart. */
export async function wasmStreams() {
  const { code } = await transform(await readFile(join(web, "ts/wasm-streams.ts"), "utf8"), { loader: "ts" });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** Many hosts would send all 35 MB of z3, and some refuse a file so large. At that size xz is too slow to unpack. */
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
