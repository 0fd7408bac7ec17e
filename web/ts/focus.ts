// A control that does away with itself, such as "Undo my changes", would drop the keyboard's focus to the top of the page.

/** The word's table is preferred, since it is what such controls act on. */
const HEIRS = [".word .scrolls", "button:enabled, a[href], [tabindex='0']"];

/** Hands the focus of a control that vanishes from `root` to one near it. */
export function keepFocus(root: Element): void {
  // The focused element, then its ancestors.
  let path: Element[] = [];
  root.addEventListener("focusin", (event) => (path = event.composedPath().filter((it) => it instanceof Element)));
  // Some browsers report a removal as a loss of focus, a moment before it happens.
  root.addEventListener("focusout", () => setTimeout(() => root.matches(":focus-within") || (path = [])));
  new MutationObserver(() => {
    if (path[0]?.isConnected !== false || document.activeElement !== document.body) return;
    for (const ancestor of path.filter((it) => it.isConnected && root.contains(it))) {
      const controls = HEIRS.flatMap((selector) => [...ancestor.querySelectorAll<HTMLElement>(selector)]);
      const heir = controls.find((control) => control.getClientRects().length > 0);
      if (heir) return heir.focus({ preventScroll: true });
    }
  }).observe(root, { childList: true, subtree: true });
}
