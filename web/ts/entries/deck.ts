// The script of deck.html.

import Reveal from "reveal.js";
import { keepSiteOffline } from "../offline";
import { defineElement } from "../slides/element";
import { keepFitting } from "../slides/fit";

defineElement();
document.querySelectorAll<HTMLElement>("foltl-check").forEach(keepFitting);
void new Reveal({
  width: 1280,
  height: 720,
  center: false,
  hash: true,
  margin: 0.08,
  transition: "none",
  // Slides keep their layout on a phone; they do not turn into one scrolling page.
  scrollActivationWidth: 0,
})
  .initialize()
  .then(keepSiteOffline);
