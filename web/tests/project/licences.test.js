// Every package in a lock file has a licence under which foltl can stay MIT.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import satisfies from "spdx-satisfies";
import { root, web } from "../../build/files.js";

/** For what may be linked into the command, the library or the site. */
const SHIPPED = ["0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "MIT", "Unicode-3.0", "Zlib"];
/** For what only builds or tests them. */
const TOOLS = [...SHIPPED, "BlueOak-1.0.0", "CC-BY-3.0", "CC0-1.0", "MIT-0", "MPL-2.0", "NCSA", "Python-2.0"];
/** Packages whose manifest has no `license`, and what their licence file says. */
const UNSTATED = { "svg-tags 1.0.0": "MIT" };

/** The packages that `allowed` does not cover. A licence that is missing or cannot be read is not covered. */
function offenders(packages, allowed) {
  const isCovered = ({ name, version, license = UNSTATED[`${name} ${version}`] }) => {
    try {
      // Old crates write `MIT/Apache-2.0`.
      return satisfies(license.replaceAll("/", " OR "), allowed);
    } catch {
      return false;
    }
  };
  return packages.filter((it) => !isCovered(it)).map(({ name, version, license }) => `${name} ${version}: ${license}`);
}

/** For every platform and feature. */
function crates(manifest) {
  const command = ["metadata", "--format-version=1", "--locked", "--all-features", "--manifest-path", manifest];
  const { packages } = JSON.parse(execFileSync("cargo", command, { cwd: root, maxBuffer: 1 << 28 }));
  return packages.filter((crate) => crate.source !== null);
}

function assertCovered(packages, allowed) {
  assert.ok(packages.length > 0);
  assert.deepEqual(offenders(packages, allowed), []);
}

test("the crates' licences are allowed", () => {
  assertCovered(crates("Cargo.toml"), SHIPPED);
  assertCovered(crates("core/fuzz/Cargo.toml"), TOOLS);
});

test("the npm packages' licences are allowed", () => {
  const entries = Object.entries(JSON.parse(readFileSync(join(web, "package-lock.json"))).packages);
  const packages = entries
    .filter(([path]) => path !== "")
    .map(([path, entry]) => ({ ...entry, name: path.split("node_modules/").at(-1) }));
  const shipped = packages.filter(({ dev }) => !dev);
  assertCovered(shipped, SHIPPED);
  assertCovered(packages, TOOLS);
});

test("a copyleft, missing or unreadable licence is found", () => {
  const isFound = (license) => offenders([{ name: "a", version: "1", license }], SHIPPED).length === 1;
  const refused = ["GPL-3.0-only", "MIT AND AGPL-3.0-only", "MPL-2.0", "see the README", "", null, undefined];
  assert.ok(refused.every(isFound));
  assert.ok(!["MIT", "GPL-3.0-only OR MIT", "Apache-2.0 / MIT"].some(isFound));
});
