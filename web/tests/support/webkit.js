// Safari's engine through WebDriver, behind the part of Puppeteer's interface that the main tests use.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
// prettier-ignore
const KEYS = {
  Backspace: "\ue003", Tab: "\ue004", Enter: "\ue007", Shift: "\ue008", Control: "\ue009", Escape: "\ue00c",
  Space: " ", End: "\ue010", Home: "\ue011",
  ArrowLeft: "\ue012", ArrowUp: "\ue013", ArrowRight: "\ue014", ArrowDown: "\ue015",
};

/** Starts a screen, a driver and a browser with empty storage. They end with the test `t`. */
export async function webkitTab(t, patience) {
  const children = [];
  const start = (...command) => children[children.push(spawn(...command)) - 1];
  const sessions = [];
  t.after(async () => {
    await Promise.allSettled(sessions.map((session) => session.send("DELETE", "")));
    // A browser that has not quit ends with its screen.
    children.reverse().forEach((child) => child.kill());
  });

  // The server picks a free display, and names it once it is ready.
  const screen = start("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [display] = await once(screen.stdout, "data", { signal: AbortSignal.timeout(patience) });
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${String(display).trim()}`, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" };
  // There is no GPU.
  Object.assign(env, { WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_DISABLE_DMABUF_RENDERER: "1" });
  start(process.env.FOLTL_WEBKIT, [`--port=${port}`], { stdio: "ignore", env });

  const driver = new Driver(`http://127.0.0.1:${port}`, patience);
  const deadline = Date.now() + patience;
  while (!(await driver.send("GET", "/status").catch(() => undefined)) && Date.now() < deadline) await sleep(50);
  const alwaysMatch = { timeouts: { script: patience, pageLoad: patience } };
  const { sessionId } = await driver.send("POST", "/session", { capabilities: { alwaysMatch } });
  const session = new Driver(`${driver.address}/session/${sessionId}`, patience);
  sessions.push(session);
  await session.send("POST", "/window/rect", { width: 1280, height: 900 });
  return new Place(session);
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

class Driver {
  #queue = Promise.resolve();

  constructor(address, patience) {
    Object.assign(this, { address, patience });
  }

  /** The driver takes one command at a time. */
  send(method, path, body = method === "POST" ? {} : undefined) {
    const sent = this.#queue.then(async () => {
      const signal = AbortSignal.timeout(2 * this.patience);
      const response = await fetch(this.address + path, { method, body: JSON.stringify(body), signal });
      const { value } = await response.json();
      if (!response.ok)
        throw Object.assign(new Error(`${path}: ${value.error}: ${value.message}`), { code: value.error });
      return value;
    });
    this.#queue = sent.catch(() => {});
    return sent;
  }
}

/** As Puppeteer's `pierce/`, which also looks into shadow roots. */
function select(selector) {
  if (!selector.startsWith("pierce/")) return [...document.querySelectorAll(selector)];
  const search = (root) =>
    [...root.querySelectorAll("*")].flatMap((element) => [
      ...(element.matches(selector.slice("pierce/".length)) ? [element] : []),
      ...(element.shadowRoot ? search(element.shadowRoot) : []),
    ]);
  return search(document);
}

/** A tab, or after `enterFrame` the frame in it. */
class Place {
  constructor(driver) {
    this.driver = driver;
    const act = (...actions) => driver.send("POST", "/actions", { actions: [{ type: "key", id: "keys", actions }] });
    const key = (type, name) => ({ type, value: KEYS[name] ?? name });
    this.keyboard = {
      press: (name) => act(key("keyDown", name), key("keyUp", name)),
      type: (text) => act(...[...text].flatMap((letter) => [key("keyDown", letter), key("keyUp", letter)])),
      down: (name) => act(key("keyDown", name)),
      up: (name) => act(key("keyUp", name)),
    };
  }

  async goto(url) {
    await this.driver.send("POST", "/url", { url });
    await this.#loaded();
  }

  async reload() {
    await this.driver.send("POST", "/refresh");
    await this.#loaded();
  }

  /** The driver may answer before the page's modules have run. */
  async #loaded() {
    const deadline = Date.now() + this.driver.patience;
    while ((await this.evaluate(() => document.readyState)) !== "complete" && Date.now() < deadline) await sleep(50);
  }

  async enterFrame() {
    await this.driver.send("POST", "/frame", { id: 0 });
    return this;
  }

  /** `null` becomes `undefined` again, as far as a default parameter is concerned. */
  evaluate(code, ...args) {
    const script = `return (${code})(...[...arguments].map((it) => it ?? undefined))`;
    return this.driver.send("POST", "/execute/sync", { script, args });
  }

  async $$(selector) {
    return (await this.evaluate(select, selector)).map((reference) => new Handle(this, reference));
  }

  async $(selector) {
    return (await this.$$(selector))[0] ?? null;
  }

  $$eval(selector, code, ...args) {
    return this.evaluate(`(selector, ...args) => (${code})((${select})(selector), ...args)`, selector, ...args);
  }

  $eval(selector, code, ...args) {
    return this.$$eval(selector, `([first], ...args) => (${code})(first, ...args)`, ...args);
  }

  focus(selector) {
    return this.$eval(selector, (element) => element.focus());
  }
}

class Handle {
  constructor(place, reference) {
    Object.assign(this, { place, reference, path: `/element/${reference[ELEMENT]}` });
  }

  /** An element that has left the page gives nothing, so that a wait looks again. */
  evaluate(code, ...args) {
    return this.place.evaluate(code, this.reference, ...args).catch((error) => {
      if (!["stale element reference", "no such element"].includes(error.code)) throw error;
    });
  }

  click() {
    return this.place.driver.send("POST", `${this.path}/click`);
  }

  hover() {
    const move = { type: "pointerMove", origin: this.reference, x: 0, y: 0 };
    return this.place.driver.send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions: [move] }] });
  }

  uploadFile(text) {
    return this.place.driver.send("POST", `${this.path}/value`, { text });
  }
}
