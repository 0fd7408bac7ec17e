// A plain static server with no special headers, for `tools/serve` and the tests.

import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { extname, join, normalize } from "node:path";
import { pipeline } from "node:stream/promises";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** Answers with the file at `path`, which is percent-encoded, below `folder`. */
export async function sendFile(folder, path, response) {
  try {
    const file = join(folder, normalize(`/${decodeURIComponent(path)}`).replace(/\/$/, "/index.html"));
    const found = await stat(file);
    if (!found.isFile()) throw new Error("not a file");
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "content-length": found.size });
    await pipeline(createReadStream(file), response);
  } catch {
    if (!response.headersSent) response.writeHead(404).end("Not found");
  }
}
