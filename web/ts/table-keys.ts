// Arrow keys in a table whose controls are out of the tab order, so that Tab passes it in one press.

const CONTROLS = "td button, td select";
const DIRECTIONS = new Map<string, readonly [number, number]>([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);

/** Moves the focus to the nearest control in the arrow's direction. It goes by position, which serves nested tables. */
export function moveFocus(event: KeyboardEvent, table: Element): void {
  const [direction, from] = [DIRECTIONS.get(event.key), event.target as HTMLElement];
  if (!direction || event.altKey || from.matches("input, th *")) return;
  const controls = [...table.querySelectorAll<HTMLElement>(CONTROLS)];
  if (controls.length === 0) return;
  event.preventDefault();
  if (!from.matches(CONTROLS)) return controls[0]?.focus();

  const [x, y] = centre(from);
  let [nearest, least] = [from, Infinity];
  for (const control of controls) {
    const [dx, dy] = [centre(control)[0] - x, centre(control)[1] - y];
    const [ahead, aside] = [dx * direction[0] + dy * direction[1], Math.abs(dx * direction[1] + dy * direction[0])];
    // Sideways, a row is never left for a nearer control in the next one.
    const distance = ahead + aside * (direction[0] === 0 ? 0.5 : 100);
    if (ahead > 4 && distance < least) [nearest, least] = [control, distance];
  }
  nearest.focus();
}

function centre(element: Element): [number, number] {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/** Scrolls the table of `word`, and nothing around it, until the step at which it goes wrong is in sight. */
export function revealFault(word: Element): void {
  const [box, column] = [word.querySelector(".scrolls"), word.querySelector("thead .at-fault")];
  if (!box || !column) return;
  const beyond = column.getBoundingClientRect().right - box.getBoundingClientRect().right;
  if (beyond > 0) box.scrollBy(beyond, 0);
}
