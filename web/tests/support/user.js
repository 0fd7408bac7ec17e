// What a user does and sees. `place` is a tab or a frame; selectors reach into shadow roots.

import { setTimeout as sleep } from "node:timers/promises";
import { PATIENCE_MS } from "./browser.js";

export const EDITOR = ".cm-content, textarea.editor";

/** Calls `probe` until it gives something truthy, and returns that. */
export async function until(probe, wanted) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (Date.now() > deadline) throw new Error(`never saw ${await wanted()}`);
    await sleep(50);
  }
}

/** How long a control is given to come to rest. Some tests keep a word busy on purpose. */
const SETTLING_MS = 3000;

/** A word's table grows when its subformulas arrive, so that a click aimed before then would miss. */
const mayMove = (node) =>
  node.matches(".check button, .task button") && !!node.getRootNode().querySelector(".word[aria-busy=true]");

/** The first element that matches and is rendered, once there is one. */
export function find(place, selector, text) {
  let seenAt;
  const probe = async () => {
    for (const element of await place.$$(`pierce/${selector}`)) {
      const fits = (node, text) => node.checkVisibility() && (!text || node.textContent.trim().startsWith(text));
      if (!(await element.evaluate(fits, text))) continue;
      seenAt ??= Date.now();
      if (Date.now() - seenAt > SETTLING_MS || !(await element.evaluate(mayMove))) return element;
    }
  };
  return until(probe, async () => `${selector} ${text ?? ""} in: ${await shownText(place)}`);
}

export function shownText(place) {
  return place.evaluate(() => {
    const inShadows = [...document.querySelectorAll("foltl-check")].map(
      (host) => host.shadowRoot?.firstChild.innerText,
    );
    return [document.body?.innerText, ...inShadows].join("\n");
  });
}

export function sees(place, pattern) {
  return until(
    async () => pattern.test(await shownText(place)),
    async () => `${pattern} in: ${await shownText(place)}`,
  );
}

export function answersNow(place) {
  return place.$$eval("pierce/[data-answer]", (results) => results.map((result) => result.dataset.answer));
}

/** Waits until the answers on the page are exactly these. */
export function seesAnswers(place, ...expected) {
  return until(
    async () => (await answersNow(place)).join() === expected.join(),
    async () => `the answers ${expected}, but ${await answersNow(place)} in: ${await shownText(place)}`,
  );
}

export async function press(place, caption) {
  await (await find(place, "button:enabled, a", caption)).click();
}

export async function editorText(place, editor = EDITOR) {
  const lines = (editor) =>
    editor.value ?? [...editor.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n");
  return (await find(place, editor)).evaluate(lines);
}

/** Replaces the editor's text, as a paste would. */
export async function write(place, text, editor = EDITOR) {
  const { keyboard } = place.page?.() ?? place;
  await (await find(place, editor)).click();
  await keyboard.down("Control");
  await keyboard.press("a");
  await keyboard.up("Control");
  await place.evaluate((text) => document.execCommand("insertText", false, text), text);
}

export async function run(place, text) {
  await write(place, text);
  await press(place, "Run");
}
