// The modules that the build supplies; see build/bundle.js.

declare module "@build/assets" {
  /** The analyzer's address, ending in a slash. */
  export const site: URL;
  /** Whether a user's bundler has moved these files, so that there is no analyzer at `site`. */
  export const relocated: boolean;
  export const pageWasm: URL;
  export const engineWasm: URL;
  export const fullWasm: URL;
  export const pageCss: URL;
  export const notices: URL;
  /** ts/saved/main.ts, bundled. */
  export const savedScript: URL;
  /** Missing from a page that was saved as one file. */
  export const z3: { script: URL; wasm: URL; bytes: number } | undefined;
  /** In a page that was saved as one file, the query and fragment that it opens with. */
  export const savedAddress: string | undefined;
}

declare module "@build/worker" {
  /** ts/worker/main.ts, bundled. */
  const source: string;
  export default source;
}

declare module "@build/full-worker" {
  /** The same for src/engine/full.rs. */
  const source: string;
  export default source;
}

declare module "@build/layout-worker" {
  /** ts/picture/layout-worker.ts, bundled with Graphviz. */
  const source: string;
  export default source;
}

declare module "@build/embed-css" {
  /** static/styles/embed.css, bundled. */
  const source: string;
  export default source;
}

// What wasm-bindgen makes of src/engine/main.rs.
declare module "@wasm/engine" {
  export default function init(options: {
    module_or_path: WebAssembly.Module;
  }): Promise<{ memory: WebAssembly.Memory }>;
  export class Engine {
    constructor(services: object);
    answer(request: unknown): unknown;
  }
}

// What wasm-bindgen makes of src/page/main.rs.
declare module "@wasm/page" {
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function mountAnalyzer(root: Element): void;
  export function analyze(source: string, options: object, signal?: AbortSignal): Promise<unknown>;
  export function readLink(fragment: string): string | undefined;
  export class Example {
    constructor(root: Element, text: string, query: string, site: string | undefined);
    free(): void;
  }
}
