// What the page asks of the WebAssembly, and what it hears back. The other side is in ../src.

export interface Request {
  action: Action;
  language: string;
  extensions: string[];
  documents: Record<string, { name: string; text: string }>;
  current: string;
  columns: number;
  echo: boolean;
  seed: number;
  mostSteps: number;
  mostDepth: number;
}

export interface Deriving {
  expression: string;
  rho: string;
  given: string;
  judgment: string;
  isAbstract: boolean;
  foldsLeaves: boolean;
}

export type Action =
  | { kind: "describe" | "check" | Exclude<View, "derivation"> }
  | { kind: "lesson"; code: string }
  | { kind: "decode"; name: string; bytes: number[] }
  | ({ kind: "derivation" } & Deriving);

export interface Answers {
  describe: Setting;
  check: object;
  lesson: string;
  decode: { text: string; language: string | null };
  output: object;
  calls: Call[];
  derivation: { drawing: Drawing; player: string };
  steps: { states: State[]; latex: string };
  type: string;
  tree: { trees: { caption: string; drawing: Drawing }[]; leftmost: string; rightmost: string };
  verdict: Verdict | { isBlank: true; opening: string | null };
  rules: { grammar: string | null; rules: Rule[]; definitions: string[]; latex: string };
}

export type View = "output" | "calls" | "derivation" | "steps" | "type" | "tree" | "verdict" | "rules";

/** After `again`, all that came before is void, since the request starts over with that limit on depth. */
export type Event = { output: string } | { problem: Problem } | { test: Test } | { again: number };

/** The answer comes last. It is null if there is none, and then a problem has said why. */
export type Message = Event | { answer: unknown } | { fault: string };

export interface Setting {
  /** Each with the extensions that it allows. */
  languages: Record<string, string[]>;
  /** The program's language. Null if a rule file defines it. */
  program: string | null;
  keywords: string[];
  /** Null while the rule file has errors. */
  views: View[] | null;
  /** Those of the document in the editor, and what its first line has to do with them. */
  language: string;
  extensions: string[];
  firstLine: { namesLanguage: boolean; extensions: string[] } | null;
}

export interface Place {
  /** Null outside the documents, as in the initial basis. */
  document: string | null;
  /** A line, from 1, and a column, from 0. */
  from: [number, number];
  to: [number, number];
}

export interface Label {
  place: Place;
  file: string;
  message: string;
  excerpt: [string, string, string];
}

export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  notes: string[];
  /** Notes that hold only in the playground. */
  hints: string[];
  labels: Label[];
  edits: { place: Place; text: string }[];
}

export interface Test {
  text: string;
  hasPassed: boolean;
  place: Place;
}

export interface Call {
  depth: number;
  call: string | null;
  result: string | null;
  folded: number;
}

export interface State {
  step: number;
  program: string;
  /** In characters. */
  redex: { start: number; end: number } | null;
  rules: string[];
  output: string;
}

export interface Drawing {
  svg: string;
  latex: string;
}

export interface Verdict {
  isBlank: false;
  holds: boolean;
  mark: number | null;
  claims: number;
  counts: Record<"right" | "wrong" | "hole" | "unchecked", number>;
  drawing: Drawing | null;
}

export interface Rule {
  name: string;
  premises: string[];
  conclusion: string;
}

/** One that the page itself reports. */
export function problem(code: string, message: string, ...hints: string[]): Problem {
  return { severity: "error", code, message, notes: [], hints, labels: [], edits: [] };
}
