// The analyzer's own parts, as a user meets them.

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { root } from "../../build/files.js";
import { newTab } from "./browser.js";
import { serveSite } from "./site.js";
import { find, until } from "./user.js";

/** Opens `source` in the analyzer, and waits for its first answer. */
export async function analyzer(t, source, query = "") {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(source, query));
  await find(tab, "[data-answer]");
  return { site, tab };
}

/** The text of each file in web/gallery/, by its name without the extension. */
export async function gallery() {
  const read = async (file) => [file.replace(".foltl", ""), await readFile(join(root, "web/gallery", file), "utf8")];
  return Object.fromEntries(await Promise.all((await readdir(join(root, "web/gallery"))).map(read)));
}

/** The lock service of the core's cases, with these checks in the place of its own if any are given. */
export async function lockService(checks) {
  const source = await readFile(join(root, "core/tests/cases/lock-service.foltl"), "utf8");
  return checks ? source.replace(/^check[^]*/m, checks) : source;
}

export function texts(tab, selector) {
  return tab.$$eval(selector, (elements) => elements.map((element) => element.textContent.trim()));
}

/** Waits until `probe` gives something that equals `expected` as JSON. */
export function becomes(probe, expected) {
  const now = async () => JSON.stringify(await probe());
  return until(
    async () => (await now()) === JSON.stringify(expected),
    async () => `${JSON.stringify(expected)}, but ${await now()}`,
  );
}

export function seesTexts(tab, selector, ...expected) {
  return becomes(() => texts(tab, selector), expected);
}

export async function pressLabelled(tab, label) {
  await (await find(tab, `[aria-label^="${label}"]`)).click();
}

/** Each row of the grid as its cells, such as "●○○". */
export function gridRows(tab) {
  const cells = (row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent).join("");
  return tab.$$(".word:not(.outdated) .grid > tr:not(.heading)").then((rows) => {
    return Promise.all(rows.map((row) => row.evaluate(cells)));
  });
}

export async function gridCell(tab, row, step) {
  return find(tab, `.grid > tr:nth-child(${row + 2}) > td:nth-of-type(${step + 1}) > button`);
}

/** Presses a button that saves a file, and returns the file's name and text. */
export async function saved(tab, press) {
  await tab.evaluate(() => {
    window.saving = undefined;
    HTMLAnchorElement.prototype.click = function () {
      window.saving = fetch(this.href).then(async (response) => [this.download, await response.text()]);
    };
  });
  await press();
  return until(
    () => tab.evaluate(() => window.saving),
    () => "a saved file",
  );
}
