// The packing of the wasm programs loses nothing, whatever the bytes are.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { wasmStreams } from "../../build/wasm.js";

const { toStreams, fromStreams } = await wasmStreams();

test("any code section comes back from its streams, cut off or not", () => {
  for (let seed = 0; seed < 500; seed += 1) {
    const noise = createHash("shake128", { outputLength: seed }).update(String(seed)).digest();
    const module = Uint8Array.from([0, 97, 115, 109, 1, 0, 0, 0, 10, 120, 1, 100, 0, ...noise]).slice(0, 1 + seed);
    assert.deepEqual(fromStreams(toStreams(module)), module);
  }
});
