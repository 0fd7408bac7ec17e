// "Save as HTML". assets.ts reads what is written here.

import { engineWasm, fullWasm, notices, pageCss, pageWasm, savedScript, site } from "@build/assets";
import { saveFile } from "../files";
import { download } from "../platform";

/** Saves an analyzer that opens with `address`, a query and a fragment. Rejects with a clause. */
export async function saveAsHtml(address: string): Promise<void> {
  const [style, script, page, engine, full, licences] = await Promise.all([
    dataUrl(pageCss, "text/css;charset=utf-8"),
    dataUrl(savedScript, "text/javascript;charset=utf-8"),
    dataUrl(pageWasm, "application/octet-stream"),
    dataUrl(engineWasm, "application/octet-stream"),
    dataUrl(fullWasm, "application/octet-stream"),
    dataUrl(notices, "text/plain;charset=utf-8"),
  ]);
  // Built as a tree, so that the browser does the escaping.
  const saved = document.implementation.createHTMLDocument("foltl");
  const add = (parent: Element, tag: string, attributes: Record<string, string>): void => {
    const element = parent.appendChild(saved.createElement(tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  };
  saved.documentElement.lang = "en";
  add(saved.head, "meta", { charset: "utf-8" });
  add(saved.head, "meta", { name: "viewport", content: "width=device-width, initial-scale=1" });
  add(saved.head, "link", { id: "foltl-style", rel: "stylesheet", href: style });
  add(saved.head, "link", { id: "foltl-notices", rel: "license", href: licences });
  for (const [name, content] of Object.entries({ site: site.href, address, page, engine, full })) {
    add(saved.head, "meta", { id: `foltl-${name}`, name: `foltl-${name}`, content });
  }
  saved.body.append("Loading foltl… If this stays, JavaScript is off or the file was cut short.");
  add(saved.body, "script", { id: "foltl-script", src: script });

  saveFile("foltl.html", "text/html", "<!doctype html>\n", saved.documentElement.outerHTML);
}

async function dataUrl(url: URL, type: string): Promise<string> {
  const blob = new Blob([await download(url)], { type });
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
