// dist/ as a whole: the npm package, the notices and the size of a first visit.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { web } from "../build/files.js";
import { newTab } from "./support/browser.js";
import { ARITHMETIC, CORE } from "./support/documents.js";
import { dist, scratchFolder, serveSite } from "./support/site.js";
import { seesAnswers } from "./support/user.js";

test("the packed module runs in a fresh project: in Node.js, in TypeScript and in a page", async (t) => {
  const folder = await scratchFolder(t);
  const inProject = async (program, ...given) =>
    (await promisify(execFile)(program, given, { cwd: folder })).stdout.trim();
  await writeFile(join(folder, "package.json"), '{ "type": "module", "private": true }');
  await inProject("npm", "install", "--offline", "--no-audit", `./${await inProject("npm", "pack", "--silent", dist)}`);

  const program = `
    import { analyze } from "foltl";
    const reports = [...(await analyze(${JSON.stringify(CORE)})), ...(await analyze(${JSON.stringify(ARITHMETIC)}, { timeout: 60 }))];
    console.log(reports.map((report) => report.answer + " " + report.smt).join());`;
  await writeFile(join(folder, "main.js"), program);
  assert.equal(await inProject(process.execPath, "main.js"), "yes false,no false,yes true");

  await writeFile(
    join(folder, "typed.ts"),
    `${program}\n// @ts-expect-error: not an option\nanalyze("p", { depth: 1 });`,
  );
  await inProject(
    join(web, "node_modules/.bin/tsc"),
    ..."--strict --noEmit --module nodenext --target es2022 typed.ts".split(" "),
  );

  const page = `<script type="module" src="node_modules/foltl/foltl.js"></script><foltl-check>${ARITHMETIC}</foltl-check>`;
  await writeFile(join(folder, "index.html"), `<!doctype html>${page}`);
  const tab = await newTab(t);
  await tab.goto((await serveSite(t, { folder })).url);
  await seesAnswers(tab, "yes");
});

test("the notices name what is shipped, and no build tool", async () => {
  const notices = await readFile(join(dist, "notices.txt"), "utf8");
  const { dependencies } = JSON.parse(await readFile(join(web, "package.json"), "utf8"));
  const listed = (name) => new RegExp(`^${name} \\d`, "m").test(notices);
  const shipped = [...Object.keys(dependencies), "yew", "varisat", "logos", "miniz_oxide"];
  assert.deepEqual(
    shipped.filter((name) => !listed(name)),
    [],
  );
  assert.deepEqual(["esbuild", "puppeteer-core", "serde_derive", "clap"].filter(listed), []);
});

test("less than 1 MB, gzipped, is fetched up to the first answer", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(CORE));
  await seesAnswers(tab, "yes", "no");
  const size = async (path) => gzipSync(await readFile(join(dist, path || "index.html"))).length;
  const total = (await Promise.all([...new Set(site.requests)].map(size))).reduce((sum, bytes) => sum + bytes);
  t.diagnostic(`${Math.round(total / 1000)} KB`);
  assert.ok(total < 1_000_000, `${total} bytes; a --dev build is larger`);
});
