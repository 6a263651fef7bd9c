// One piece of work: its documents, and the language that they are in.

import { MOST_DEPTH, MOST_STEPS, MOST_STEPS_IN_A_PROOF } from "./limits";
import type { Action, Request } from "./protocol";

export interface Work {
  /** A language's name, or `BY_RULES`. */
  language: string;
  extensions: string[];
  /** By key: a document, a field of the derivation's, or `FILE` and the name of a file that is used. */
  texts: Record<string, string>;
  /** The names of the documents that came from files. */
  names: Record<string, string>;
  view: string;
}

export const BY_RULES = "rules";
export const FILE = "file:";
export const DOCUMENTS = ["source", "proof", "goal", "rules", "input"];
export const FIELDS = ["derive", "rho", "given", "judgment"];

export const WELCOME = `; Change anything, then press Run.
(define factorial (n)
  (if (= n 0)
      1
      (* n (factorial (- n 1)))))

(check-expect (factorial 0) 1)
(check-expect (factorial 5) 120)

(factorial 3)
`;

const ENDINGS: Record<string, string> = { javascripty: "jsy", kamin: "ch1" };

export function newWork(parts: Partial<Work> = {}): Work {
  return { language: "impcore", extensions: [], texts: {}, names: {}, view: "", ...parts };
}

export function textOf(work: Work, key: string): string {
  return work.texts[key] ?? "";
}

export function isBlank(work: Work, key: string): boolean {
  return textOf(work, key).trim() === "";
}

export function usedFiles(work: Work): string[] {
  return Object.keys(work.texts).filter((key) => key.startsWith(FILE));
}

export function nameOf(work: Work, key: string): string {
  const usual: Record<string, string> = {
    source: `program.${ENDINGS[work.language] ?? "imp"}`,
    proof: "answer.proof",
    goal: "goal.proof",
    rules: "my.rules",
    input: "input.txt",
  };
  return work.names[key] ?? usual[key] ?? key.slice(FILE.length);
}

/** Text as impcore reads it, so that its columns are the editor's. */
export function tidied(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/^\uFEFF/gm, "").toWellFormed();
}

export function request<A extends Action>(action: A, work: Work, current: string): Request & { action: A } {
  const entry = (key: string) => [key, { name: nameOf(work, key), text: textOf(work, key).toWellFormed() }] as const;
  return {
    action,
    language: work.language,
    extensions: work.extensions,
    documents: Object.fromEntries([...DOCUMENTS, ...usedFiles(work)].map(entry)),
    current,
    columns: 80,
    echo: true,
    seed: Math.floor(Math.random() * 2 ** 32),
    mostSteps: ["check", "verdict"].includes(action.kind) ? MOST_STEPS_IN_A_PROOF : MOST_STEPS,
    mostDepth: MOST_DEPTH,
  };
}
