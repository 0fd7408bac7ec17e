// The licences of all that the site ships, gathered from the packages themselves so that the list cannot go stale.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, web } from "./files.js";

const RULE = `\n\n${"-".repeat(100)}\n\n`;

/** `inputs` are the files that were bundled. */
export function notices(inputs) {
  const usersOfText = new Map();
  for (const { name, version, license, source, folder } of [...crates(), ...npmPackages(inputs)]) {
    if (!license) throw new Error(`${name} ${version} states no licence, so the site cannot ship it`);
    const text = licenceText(folder) || `The package has no licence file. Its manifest states: ${license}.`;
    usersOfText.set(text, [...(usersOfText.get(text) ?? []), `${name} ${version} (${license}) ${source ?? ""}`.trim()]);
  }
  const sections = [...usersOfText].map(([text, users]) => `${users.join("\n")}\n\n${text}`);
  const own = `foltl itself\n\n${readText(join(root, "LICENSE"))}`;
  return `${[readText(join(root, "static/notices.txt")), own, ...sections].join(RULE)}\n`;
}

function readText(path) {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();
}

function licenceText(folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const names = files.map((file) => file.name).filter((name) => /^(licen[cs]e|copying|notice|unlicense)/i.test(name));
  return names
    .sort()
    .map((name) => readText(join(folder, name)))
    .join("\n\n");
}

/** The crates that are linked into the wasm programs. Macros and build scripts run only at build time. */
function crates() {
  const command = "metadata --format-version 1 --features browser --filter-platform wasm32-unknown-unknown";
  const { packages, resolve } = JSON.parse(execFileSync("cargo", command.split(" "), { cwd: web, maxBuffer: 1 << 28 }));
  const byId = new Map(packages.map((crate) => [crate.id, crate]));
  const linked = new Set([resolve.root]);
  for (const id of linked) {
    for (const { pkg, dep_kinds: kinds } of resolve.nodes.find((node) => node.id === id).deps) {
      const isMacro = byId.get(pkg).targets.some((target) => target.kind.includes("proc-macro"));
      if (!isMacro && kinds.some(({ kind }) => kind === null)) linked.add(pkg);
    }
  }
  const shipped = packages.filter((crate) => linked.has(crate.id) && crate.source !== null);
  return shipped.map((crate) => ({ ...crate, source: crate.repository, folder: dirname(crate.manifest_path) }));
}

function npmPackages(inputs) {
  const folders = [...inputs].map((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]).filter(Boolean);
  return [...new Set([...folders.sort(), join(web, "node_modules/z3-solver")])].map((folder) => {
    const manifest = JSON.parse(readText(join(folder, "package.json")));
    return { ...manifest, source: manifest.repository?.url ?? manifest.repository, folder };
  });
}
