// A program's syntax trees, or a text's parse trees and its derivations from the grammar.

import { type Child, element } from "../dom";
import type { Answers } from "../protocol";
import { bar, drawn, savers } from "./drawing";

export function trees({ trees, leftmost, rightmost }: Answers["tree"]): Child[] {
  const figure = ({ caption, drawing }: (typeof trees)[number]): HTMLElement =>
    element("section.figure", bar([element("span.caption", caption)], savers("tree", drawing)), drawn(drawing));
  const column = (title: string, text: string): Child => text !== "" && element("section", element("h2", title), element("pre", text));
  return [...trees.map(figure), element("div.columns", column("Leftmost derivation", leftmost), column("Rightmost derivation", rightmost))];
}
