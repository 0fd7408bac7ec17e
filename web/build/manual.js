// The manual: the README, and whatever it links to in the checkout, as pages in manual/.

import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { copyFile, mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join, relative } from "node:path";
import { root } from "./files.js";

const PAPER = "https://arxiv.org/abs/2405.20057";

/** `style` is the style sheet's path in the site. */
export async function writeManual(stage, style) {
  await mkdir(join(stage, "manual"), { recursive: true });
  // A set's loop also visits what is added meanwhile.
  const sources = new Set(["README.md"]);
  for (const source of sources) {
    const target = join(stage, "manual", published(source));
    if (source.endsWith(".md")) await writeFile(target, await page(source, sources, style));
    else await copyFile(join(root, source), target);
  }
}

/** The name in manual/ of a file of the checkout. Source files become text, which a browser shows. */
function published(source) {
  const name = source.replace(/^docs\//, "").replaceAll("/", "-");
  if (name === "README.md") return "index.html";
  if (name.endsWith(".md")) return name.replace(/(-README)?\.md$/, ".html").toLowerCase();
  return [".png", ".svg"].includes(extname(name)) ? name : `${name}.txt`;
}

/** Adds the files that the page links to to `sources`. */
async function page(source, sources, style) {
  const walkTokens = async (token) => {
    if (!["link", "image"].includes(token.type) || /^([a-z]+:|#)/.test(token.href)) return;
    const [path, anchor] = token.href.split("#");
    const linked = relative(root, join(root, dirname(source), path));
    // A folder has no page, so only the link's text stays.
    if ((await stat(join(root, linked))).isDirectory()) return void (token.type = "text");
    sources.add(linked);
    token.href = published(linked) + (anchor ? `#${anchor}` : "");
  };
  const marked = new Marked(gfmHeadingId(), { async: true, walkTokens, renderer: { code, table } });
  const body = await marked.parse(await readFile(join(root, source), "utf8"));
  const title = body.match(/<h1[^>]*>(.*)<\/h1>/)[1].replace(/<[^>]*>/g, "");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>${title} · foltl manual</title>
<link rel="icon" href="../icon.svg" />
<link rel="stylesheet" href="../${style}" />
</head>
<body class="foltl manual">
<nav aria-label="Site"><a href="../">foltl</a> <a href="index.html#manual">Contents</a> <a href="${PAPER}">The paper</a></nav>
<main>
${body}</main>
</body>
</html>
`;
}

/** A document gets a link that opens it. What may scroll takes the focus, for the keyboard's sake. */
function code({ text, lang }) {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const link = `<p class="try"><a href="../?show-source#src=${encodeURIComponent(text)}">Open in foltl</a></p>\n`;
  return `<pre tabindex="0"><code>${escaped}</code></pre>\n${lang === "foltl" ? link : ""}`;
}

function table(token) {
  return `<div class="scrolls" tabindex="0">${Object.getPrototypeOf(this).table.call(this, token)}</div>\n`;
}
