// From a downloaded file to a wasm module. The files are packed by build/wasm.js, so they need nothing of the host:
// neither compression nor the right content type.

import { XzReadableStream } from "xz-decompress";
import { type Bytes, collect, messageOf } from "./platform";
import { fromStreams } from "./wasm-streams";

/** Rejects with a clause that says what went wrong. */
export async function compile(file: Bytes): Promise<WebAssembly.Module> {
  if (typeof WebAssembly === "undefined") throw new Error("WebAssembly is switched off in this browser");
  try {
    return await WebAssembly.compile(await unpack(file));
  } catch (error) {
    throw new Error(`the file is cut off, damaged or may not be run here: ${messageOf(error)}`, { cause: error });
  }
}

/** Goes by the first bytes, not by the name: some hosts unpack a .gz file on the way. Both formats have a checksum. */
async function unpack(file: Bytes): Promise<Bytes> {
  const stream = new Blob([file]).stream();
  if (file[0] === 0x1f && file[1] === 0x8b) return collect(stream.pipeThrough(new DecompressionStream("gzip")));
  if (file[0] === 0xfd && file[1] === 0x37) {
    return fromStreams(await collect(new XzReadableStream(stream) as ReadableStream<Bytes>));
  }
  return file;
}
