// An SVG in a box that scrolls. Panning is the box's own scrolling, so touch and scroll bars work as they always do.

const [LEAST_SCALE, MOST_SCALE] = [0.1, 6];
/** The size of a label, in the units of the SVG. */
const LABEL_SIZE = 10;
/** Of the size of the text around it. A picture starts no smaller, even if it then does not fit. */
const SMALLEST_READABLE = 0.65;
/** The same for a picture that is meant to be seen whole. */
const SMALLEST_FITTED = 0.35;
const LARGEST_UNASKED = 1.1;

export class Canvas {
  private readonly svg: SVGSVGElement;
  private readonly listening = new AbortController();
  private scale = 1;

  constructor(
    private readonly box: HTMLElement,
    source: string,
    mustFit: boolean,
  ) {
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
    this.svg = document.adoptNode(parsed.documentElement) as unknown as SVGSVGElement;
    this.svg.querySelectorAll("title").forEach((title) => title.remove());
    // A page may show several pictures, and an id must be unique.
    for (const part of this.svg.querySelectorAll<SVGElement>("[id]")) {
      part.dataset.part = part.id;
      part.removeAttribute("id");
    }
    box.replaceChildren(this.svg);
    this.resize(Math.max(this.fitting(), (mustFit ? SMALLEST_FITTED : SMALLEST_READABLE) * this.natural()));

    const { signal } = this.listening;
    box.addEventListener("wheel", (event) => this.wheel(event), { signal, passive: false });
    box.addEventListener("pointermove", (event) => this.drag(event), { signal });
  }

  private natural(): number {
    return parseFloat(getComputedStyle(this.box).fontSize) / LABEL_SIZE;
  }

  private fitting(): number {
    const { width, height } = this.svg.viewBox.baseVal;
    // A box that is not displayed yet has no width.
    const room = [this.box.clientWidth || Infinity, parseFloat(getComputedStyle(this.box).maxHeight)] as const;
    return Math.min(LARGEST_UNASKED * this.natural(), (room[0] - 4) / width, (room[1] - 4) / height);
  }

  private resize(scale: number): void {
    const { width, height } = this.svg.viewBox.baseVal;
    this.scale = Math.min(Math.max(scale, LEAST_SCALE), MOST_SCALE);
    this.svg.setAttribute("width", `${width * this.scale}`);
    this.svg.setAttribute("height", `${height * this.scale}`);
  }

  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
  }

  private drag(event: PointerEvent): void {
    if (event.pointerType === "mouse" && event.buttons === 1) this.pan(-event.movementX, -event.movementY);
  }

  fit(): void {
    this.resize(this.fitting());
  }

  /** Keeps the middle of the box where it is. */
  zoom(factor: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    const before = this.scale;
    this.resize(before * factor);
    const middle = (scrolled: number, size: number): number => ((scrolled + size / 2) * this.scale) / before - size / 2;
    this.box.scrollTo(middle(scrollLeft, clientWidth), middle(scrollTop, clientHeight));
  }

  pan(right: number, down: number): void {
    this.box.scrollBy(right, down);
  }

  /** Gives the class `name` to exactly these nodes and edges. */
  mark(name: string, parts: string[]): void {
    const wanted = new Set(parts);
    for (const part of this.svg.querySelectorAll<SVGElement>("[data-part]")) {
      part.classList.toggle(name, wanted.has(part.dataset.part ?? ""));
    }
  }

  /** Scrolls the box, and nothing around it, until the first part of this class is in sight. */
  reveal(name: string): void {
    const [part, box] = [this.svg.querySelector(`.node.${name}`), this.box.getBoundingClientRect()];
    if (!part) return;
    const { left, right, top, bottom } = part.getBoundingClientRect();
    if (left < box.left || right > box.right) this.pan((left + right - box.left - box.right) / 2, 0);
    if (top < box.top || bottom > box.bottom) this.pan(0, (top + bottom - box.top - box.bottom) / 2);
  }

  destroy(): void {
    this.listening.abort();
    this.svg.remove();
  }
}
