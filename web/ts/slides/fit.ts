// A slide cannot grow, so an example that does is set in smaller type.

/** The last is still readable on a projector. What does not fit even then scrolls. */
const SCALES = [1, 0.9, 0.8, 0.7, 0.6];

/** Keeps `example`, a `<foltl-check>` with a `font-size`, within its `max-height`. */
export function keepFitting(example: HTMLElement): void {
  const fit = (): void => {
    const { scrollTop } = example;
    for (const scale of SCALES) {
      example.style.setProperty("--foltl-scale", `${scale}`);
      if (example.scrollHeight <= example.clientHeight + 1) break;
    }
    example.scrollTop = scrollTop;
  };
  const soon = (): void => void requestAnimationFrame(fit);
  new ResizeObserver(soon).observe(example);
  const watched = { childList: true, subtree: true, attributeFilter: ["open"] };
  if (example.shadowRoot) new MutationObserver(soon).observe(example.shadowRoot, watched);
}
