// <foltl-check>: an example in a shadow root, started when it is first seen.

import { relocated, site } from "@build/assets";
import css from "@build/embed-css";
import type { Example } from "@wasm/page";
import { messageOf } from "../platform";
import { shareKeysWithPage } from "./keys";

/** As in src/settings.rs. */
const OPTIONS = [
  "view",
  "theme",
  "font-size",
  "readonly",
  "hide-answer",
  "show-source",
  "dialect",
  "sort",
  "infinite",
  "timeout",
];
/** Its solutions must not show while the element waits. */
const SHEET = /\bexercise\s[^"“=]*["“]/;
const LOOK_AGAIN_MS = 100;

/** Node.js has no elements, and imports this file all the same. */
const Base = globalThis.HTMLElement ?? Object;
let sheet: CSSStyleSheet | undefined;

/** A page that is laid out for printing has no time to start its examples once printing begins. */
function isForPrint(): boolean {
  return /[?&](print-pdf|view=print)\b/.test(location.search) || matchMedia("print").matches;
}

class FoltlCheck extends Base {
  readonly #box = Object.assign(document.createElement("div"), { className: "shield" });
  readonly #sight = new IntersectionObserver((entries) => {
    if (!entries.at(-1)?.isIntersecting) return;
    if (this.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return this.#start();
    // A deck keeps its next slides in place but transparent, and no event tells when that ends.
    this.#sight.disconnect();
    setTimeout(() => this.isConnected && !this.#started && this.#sight.observe(this), LOOK_AGAIN_MS);
  });
  readonly #changes = new MutationObserver(() => void this.#show());
  #started = false;
  #example?: Example;
  /** Counts the times the box was cleared, so that a start that was overtaken while loading can tell. */
  #clearings = 0;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(css);
    root.adoptedStyleSheets = [sheet];
    root.append(this.#box);
    shareKeysWithPage(root);
    this.#changes.observe(this, { attributeFilter: OPTIONS, characterData: true, childList: true, subtree: true });
  }

  connectedCallback(): void {
    addEventListener("beforeprint", this.#start);
    if (this.#example) return;
    this.#started = isForPrint();
    if (!this.#started) this.#sight.observe(this);
    void this.#show();
  }

  disconnectedCallback(): void {
    removeEventListener("beforeprint", this.#start);
    // An element that is only being moved keeps its text and its results.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#sight.disconnect();
      this.#started = false;
      this.#clear();
    });
  }

  readonly #start = (): void => {
    if (this.#started) return;
    this.#started = true;
    this.#sight.disconnect();
    void this.#show();
  };

  #clear(): void {
    this.#clearings += 1;
    this.#example?.free();
    this.#example = undefined;
    this.#box.replaceChildren();
  }

  async #show(): Promise<void> {
    try {
      this.#clear();
      const text = documentIn(this);
      this.#say("pre", "foltl unstarted", SHEET.test(text) ? "Exercises" : text);
      if (!this.#started) return;
      const begun = this.#clearings;
      const page = await (await import("../page")).loadPage();
      if (begun !== this.#clearings) return;
      const given = OPTIONS.filter((name) => this.hasAttribute(name));
      const query = given.map((name) => `${name}=${encodeURIComponent(this.getAttribute(name) ?? "")}`).join("&");
      this.#clear();
      const root = this.#box.appendChild(document.createElement("div"));
      this.#example = new page.Example(root, documentIn(this), query, relocated ? undefined : site.href);
    } catch (error) {
      this.#say("p", "foltl notice problem", messageOf(error)).role = "alert";
    }
  }

  #say(tag: string, className: string, textContent: string): Element {
    const element = Object.assign(document.createElement(tag), { className, textContent });
    element.dataset.theme = this.getAttribute("theme") ?? "";
    element.style.fontSize = `${parseInt(this.getAttribute("font-size") ?? "")}px`;
    return this.#box.appendChild(element);
  }
}

/** The element's text without the indentation of the HTML around it. */
function documentIn(element: Element): string {
  // In `x<y`, HTML sees a tag and drops the text. What is left would be another formula.
  const stray = [...element.children].find((child) => !child.matches("script, pre, code"));
  if (stray) {
    throw new Error(
      `The browser read part of this example as the tag <${stray.localName}>. ` +
        'Write < as &lt;, or put the text inside <script type="text/plain">.',
    );
  }
  const lines = element.textContent
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indents = lines.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return lines.map((line) => line.slice(common)).join("\n");
}

export function defineElement(): void {
  if (globalThis.customElements && !customElements.get("foltl-check")) customElements.define("foltl-check", FoltlCheck);
}
