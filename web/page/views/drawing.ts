// A picture, with the buttons that save it.

import { type Child, button, download, element } from "../dom";
import type { Drawing } from "../protocol";
import { picture } from "../trusted";

/** A picture shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.72;
const CELL_PIXELS = 9;
const PARTS_AT_ONCE = 200;
/** Any narrower, and a tree is all in pieces. */
const LEAST_COLUMNS = 80;

export function columnsIn(pixels: number): number {
  return Math.max(LEAST_COLUMNS, Math.floor((pixels - 32) / LEAST_SCALE / CELL_PIXELS) - 5);
}

export function saver(title: string, name: string, text: string): Child {
  return text !== "" && button("quiet", `Save ${title}`, () => download(name, text));
}

export function savers(name: string, { svg, latex }: Drawing): Child[] {
  return [saver("SVG", `${name}.svg`, svg), saver("LaTeX", `${name}.tex`, latex)];
}

export function drawn({ svg }: Drawing): HTMLElement {
  const made = picture(svg);
  made.style.minWidth = `${Number(made.getAttribute("width")) * LEAST_SCALE}px`;
  // A large one is laid out a part at a time, so that the page goes on answering.
  const later = [...made.children].slice(PARTS_AT_ONCE);
  for (const part of later) part.remove();
  const addMore = (): void => {
    made.append(...later.splice(0, PARTS_AT_ONCE));
    if (later.length > 0 && made.isConnected) requestAnimationFrame(addMore);
  };
  requestAnimationFrame(addMore);
  return element("div.drawing", made);
}

export function bar(left: Child[], right: Child[]): HTMLElement {
  return element("div.bar", ...left, element("span.gap"), ...right);
}
