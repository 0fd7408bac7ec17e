// Files to and from the user's disk.

export function saveFile(name: string, type: string, ...parts: string[]): void {
  const file = new Blob(parts, { type });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function readFile(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

/** A value from Rust, whose maps are `Map`s, as JSON. */
export function jsonText(value: unknown): string {
  const plain = (_: string, part: unknown): unknown => (part instanceof Map ? Object.fromEntries(part) : part);
  return `${JSON.stringify(value, plain, 2)}\n`;
}
