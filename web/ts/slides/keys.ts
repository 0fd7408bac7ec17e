// Divides the keyboard between an example and the slide deck around it. Typing is the example's; a clicker, which
// sends Page Up and Page Down, is always the deck's.

const CLICKER_KEYS = ["PageUp", "PageDown"];
/** The methods of reveal.js's `postMessage` API. */
const DECK_METHODS = new Map([
  ["PageUp", "prev"],
  ["PageDown", "next"],
  [" ", "next"],
  ["ArrowLeft", "left"],
  ["ArrowRight", "right"],
]);

function targetOf(event: KeyboardEvent): HTMLElement {
  return event.composedPath()[0] as HTMLElement;
}

/** After a click on a button, such as Run, the arrows should turn slides again. */
function isExamples(event: KeyboardEvent): boolean {
  const target = targetOf(event);
  const presses = [" ", "Enter"].includes(event.key) && !target.matches("body");
  return event.defaultPrevented || presses || !target.matches("body, button, a, summary");
}

/** `handOver` gets the clicker's keys before the editor can. `leave` is for an Escape that nothing else wanted. */
function divideKeys(root: EventTarget, handOver: (event: KeyboardEvent) => void, leave: () => void): void {
  const onCapture = (event: KeyboardEvent): void => {
    if (!CLICKER_KEYS.includes(event.key) || event.shiftKey || event.ctrlKey || event.metaKey) return;
    event.stopPropagation();
    targetOf(event).blur();
    handOver(event);
  };
  const onEscape = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || event.defaultPrevented) return;
    targetOf(event).blur();
    leave();
  };
  root.addEventListener("keydown", onCapture as EventListener, { capture: true });
  root.addEventListener("keydown", onEscape as EventListener);
}

/** A deck cannot see into a shadow root, so it would take an editor's keys for its own. */
export function shareKeysWithPage(root: ShadowRoot): void {
  const handOver = (event: KeyboardEvent): void => {
    const { key, code, keyCode } = event;
    const copy = new KeyboardEvent("keydown", { key, code, keyCode, bubbles: true, cancelable: true, composed: true });
    if (!root.host.dispatchEvent(copy)) event.preventDefault();
  };
  divideKeys(root, handOver, () => {});
  for (const type of ["keydown", "keypress", "keyup"]) {
    root.addEventListener(type, (event) => isExamples(event as KeyboardEvent) && event.stopPropagation());
  }
}

/** A deck gets no keys from a frame. reveal.js takes a message; any other deck at least gets the next key. */
export function shareKeysWithParent(): void {
  const handOver = (event: KeyboardEvent): void => {
    const method = DECK_METHODS.get(event.key);
    if (!method) return;
    parent.postMessage(JSON.stringify({ method, args: [] }), "*");
    parent.focus();
  };
  divideKeys(window, handOver, () => parent.focus());
  addEventListener("keydown", (event) => {
    if (!isExamples(event) && !event.altKey && !event.ctrlKey && !event.metaKey && !event.shiftKey) handOver(event);
  });
}
