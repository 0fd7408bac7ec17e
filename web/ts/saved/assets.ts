// Takes the place of `@build/assets` in a page that was saved as one file, where every part is a data URL.

function part(name: string): string {
  const element = document.getElementById(`foltl-${name}`);
  return ["href", "src", "content"].map((attribute) => element?.getAttribute(attribute)).find(Boolean) ?? "";
}

export const site = new URL(part("site"));
export const savedAddress = part("address");
export const pageWasm = new URL(part("page"));
export const engineWasm = new URL(part("engine"));
export const fullWasm = new URL(part("full"));
export const pageCss = new URL(part("style"));
export const notices = new URL(part("notices"));
export const savedScript = new URL(part("script"));
export const relocated = false;
export const z3 = undefined;
