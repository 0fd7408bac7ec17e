// One step of a word, lettered onto the layout that all steps share.

/** A line of a label: its class and its text. */
type Line = [string, string];

/** `shapes` has the lines of each node and arrow, and `blamed` the numbers of the nodes at fault. */
export function paintScene(frame: Element, source: string, shapes: Line[][], blamed: Uint32Array): void {
  const svg = document.adoptNode(new DOMParser().parseFromString(source, "image/svg+xml").documentElement);
  for (const shape of svg.querySelectorAll("[id^=shape-]")) {
    const index = Number(shape.id.slice("shape-".length));
    const [lines, isArrow] = [shapes[index] ?? [], shape.matches(".edge")];
    // A node's first line is its name.
    for (const [place, text] of [...shape.querySelectorAll("text")].slice(isArrow ? 0 : 1).entries()) {
      const [change, words] = lines[place] ?? [];
      if (change) text.setAttribute("class", change);
      else text.remove();
      text.textContent = words ?? "";
    }
    shape.classList.toggle("blamed", blamed.includes(index));
    if (!isArrow) continue;
    const change = ["added", "kept", "rigid", "removed"].find((change) => lines.some(([own]) => own === change));
    if (change) shape.classList.add(change);
    else shape.remove();
  }
  svg.querySelectorAll("title").forEach((title) => title.remove());
  svg.querySelectorAll("[id]").forEach((part) => part.removeAttribute("id"));
  // In em, so that it grows with the text around it.
  const width = (svg as unknown as SVGSVGElement).viewBox.baseVal.width / 13;
  svg.removeAttribute("height");
  svg.setAttribute("width", `${width}em`);
  svg.style.minWidth = `${0.7 * width}em`;
  frame.closest<HTMLElement>(".figures")?.style.setProperty("--width", `${width}em`);
  frame.replaceChildren(svg);
}
