// Places and file names for the build.

import { createHash } from "node:crypto";
import { mkdir, readdir, writeFile } from "node:fs/promises";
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
