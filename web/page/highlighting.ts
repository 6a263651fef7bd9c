// Colours and indentation for each kind of document.

import { StreamLanguage, type StreamParser } from "@codemirror/language";
import { typescript } from "@codemirror/legacy-modes/mode/javascript";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";

interface Brackets {
  /** For each bracket that is open, the column of the lines inside it. */
  indents: number[];
  previous: string;
}

const WORD = /^[^\s()[\]{};]+/;
const ARROWS = /[⇓⊢↦→⟶∈∉≠≤≥]|==?>|\|->?|--?>\*?|(?:notin|in|dom)\b/;

/** Impcore and Kamin's language. A keyword is one only at the head of a form. */
function bracketed(keywords: string[]): StreamParser<Brackets> {
  return {
    startState: () => ({ indents: [], previous: "" }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      if (stream.match(/^;.*/)) return "comment";
      const { previous, indents } = state;
      if (!stream.match(WORD)) stream.next();
      const word = (state.previous = stream.current());
      if ("([".includes(word)) indents.push(stream.column() + 2);
      if (")]".includes(word)) indents.pop();
      if (!WORD.test(word)) return "bracket";
      if (/^[+-]?\d*\.?\d+(e[+-]?\d+)?$/.test(word)) return "number";
      if (previous === "define" || previous === "val") return "def";
      const isHead = previous === "(" || previous === "[";
      // The book lines up arguments, and the parts of an `if`.
      const linesUp = isHead && (word === "if" || !keywords.includes(word)) && /^ +[^\s;]/.test(stream.string.slice(stream.pos));
      if (linesUp) indents[indents.length - 1] = stream.column() + word.length + 1;
      return isHead && keywords.includes(word) ? "keyword" : null;
    },
    indent: ({ indents }) => indents.at(-1) ?? 0,
    languageData: { commentTokens: { line: ";" } },
  };
}

const proof = simpleMode({
  start: [
    { regex: /\s*(?:;|\/\/).*/, token: "comment", sol: true },
    { regex: /\s*(?:given|case|where)\b/, token: "keyword", sol: true },
    { regex: /(by)(\s+)([\w₀-₉-]+|\?)/, token: ["keyword", "", "def"] },
    { regex: /"(?:[^"\\]|\\.)*"/, token: "string" },
    { regex: ARROWS, token: "operator" },
    { regex: /(?:rho|xi|phi|Gamma|tau|[ξφρΓτ])[\d₀-₉_]*['′″]*(?![a-z])/, token: "type" },
    { regex: /\d+(?:\.\d+)?/, token: "number" },
    { regex: /[A-Za-z][\w']*/, token: null },
  ],
  languageData: { commentTokens: { line: ";" } },
});

const rules = simpleMode({
  start: [
    { regex: /\s*;.*/, token: "comment", sol: true },
    { regex: /\s*(?:extends|without|judge?ment|context|bind|precedence|left|right|none|function)\b/, token: "keyword", sol: true },
    { regex: /(\s*[-─]{3,})(.*)/, token: ["bracket", "def"], sol: true },
    { regex: /"[^"]*"/, token: "string" },
    { regex: /(?:INTEGER|NAME)\b|ε/, token: "type" },
    { regex: ARROWS, token: "operator" },
    { regex: /::=|\|/, token: "operator" },
    { regex: /\d+/, token: "number" },
    { regex: /[A-Za-z][\w']*/, token: null },
  ],
  languageData: { commentTokens: { line: ";" } },
});

/** `kind` is `proof`, `rules`, a language's name, or null for plain text. */
export function highlighting(kind: string | null, keywords: string[]): Extension {
  if (kind === null) return [];
  if (kind === "javascripty") return StreamLanguage.define(typescript);
  if (kind === "proof" || kind === "rules") return StreamLanguage.define(kind === "proof" ? proof : rules);
  return StreamLanguage.define(bracketed(keywords));
}
