// Places and file names for the build.

import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rename, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";

export const web = dirname(import.meta.dirname);
export const root = dirname(web);

export function checksum(content) {
  return createHash("sha256").update(content).digest("hex");
}

/** Writes `assets/STEM-CHECKSUM.EXTENSION` and returns its name. A name thus means one content for ever. */
export async function writeAsset(stage, stem, extension, content, sum = checksum(content)) {
  const name = `${stem}-${sum.slice(0, 12)}.${extension}`;
  await mkdir(join(stage, "assets"), { recursive: true });
  await writeFile(join(stage, "assets", name), content);
  return name;
}

/** Every file below `folder`, as a sorted list of relative paths. */
export async function filesIn(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return files.map((file) => relative(folder, join(file.parentPath, file.name))).sort();
}

/** The result of a slow step, which `make(path)` writes to a file, from the cache if `key` has been seen before. */
export async function cached(key, make) {
  const folder = join(process.env.FOLTL_CACHE ?? tmpdir(), "site-steps");
  const path = join(folder, checksum(key));
  return readFile(path).catch(async () => {
    await mkdir(folder, { recursive: true });
    const partial = `${path}.${process.pid}`;
    await make(partial);
    await rename(partial, path);
    return readFile(path);
  });
}
