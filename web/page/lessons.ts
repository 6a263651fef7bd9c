// The lesson for a code, from the Markdown that `impcore explain` prints.

import { Lexer, type MarkedToken, type Token } from "marked";
import { type Child, byId, element, fill, prose } from "./dom";

function drawn(token: Token): Child {
  const known = token as MarkedToken;
  const inside = "tokens" in known ? known.tokens?.map(drawn) : undefined;
  switch (known.type) {
    case "paragraph":
      return element("p", ...(inside ?? []));
    case "code":
      return element("pre", known.text);
    case "codespan":
      return element("code", known.text);
    case "em":
    case "strong":
      return element(known.type, ...(inside ?? []));
    default:
      return inside ? element("span", ...inside) : known.raw;
  }
}

export function showLesson(markdown: string): void {
  const [title = "", ...rest] = markdown.split("\n");
  fill(byId("lesson-title"), prose(title));
  fill(byId("lesson-text"), Lexer.lex(rest.join("\n")).map(drawn));
  byId<HTMLDialogElement>("lesson").showModal();
}
