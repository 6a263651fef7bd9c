// Errors and warnings: in a line for the list under the editor, or with the source that they point at.

import { type Child, button, element, prose } from "./dom";
import type { Label, Place, Problem } from "./protocol";

export const HOLE = "E608";
const LONGEST_QUOTE = 24;

/** What a click can do. */
export interface Actions {
  goTo(place: Place): void;
  explain(code: string): void;
  fix(problem: Problem): void;
}

/** A hole is an error to a marker, but no mistake of the writer's. */
export function tone({ code, severity }: Problem): Problem["severity"] {
  return code === HOLE ? "warning" : severity;
}

function headline(problem: Problem, actions: Actions, ...before: Child[]): HTMLElement {
  const code = button("code", `${problem.code === HOLE ? "hole" : problem.severity} ${problem.code}`, () => actions.explain(problem.code));
  code.title = `Read the lesson for ${problem.code}`;
  const canFix = problem.edits.length > 0 && problem.edits.every(({ place }) => place.document !== null);
  const fix = canFix && button("fix", "Fix", () => actions.fix(problem));
  return element("div.headline", code, ...before, element("span.message", ...prose(problem.message)), fix);
}

function notes(problem: Problem): HTMLElement[] {
  // The lines after a note's first are a rule or a list, laid out in columns.
  const note = ([first = "", ...rest]: string[]): HTMLElement => element("div.note", ...prose(first), rest.length > 0 && element("pre", rest.join("\n")));
  return [...problem.notes, ...problem.hints].map((text) => note(text.split("\n")));
}

function where({ place, file }: Label, current: string | null, actions: Actions): HTMLElement {
  const words = place.document === current ? `line ${place.from[0]}` : `${file}:${place.from[0]}`;
  return place.document === null ? element("span.place", file) : button("place", words, () => actions.goTo(place));
}

/** Beside the editor, which shows the source. */
export function brief(problem: Problem, current: string, actions: Actions): HTMLElement {
  const [first, ...others] = problem.labels;
  const quoted = ({ excerpt: [, marked], message }: Label): Child[] => [
    marked !== "" && element("mark", element("code", marked.length > LONGEST_QUOTE ? `${marked.slice(0, LONGEST_QUOTE)}…` : marked)),
    " ",
    ...prose(message),
  ];
  const said = first?.message && element("div.note", ...quoted(first));
  const more = others.map((label) => element("div.note", where(label, current, actions), " ", ...quoted(label)));
  return element(`div.problem.${tone(problem)}`, headline(problem, actions, first && where(first, current, actions)), said, ...more, ...notes(problem));
}

export function card(problem: Problem, actions: Actions): HTMLElement {
  const label = (label: Label, index: number): HTMLElement => {
    const [before, marked, after] = label.excerpt;
    const source = element("pre", before.trimStart(), element("mark", marked || " "), after);
    return element(index === 0 ? "div.label.primary" : "div.label", where(label, "source", actions), source, element("span.said", ...prose(label.message)));
  };
  return element(`div.problem.card.${tone(problem)}`, headline(problem, actions), ...problem.labels.map(label), ...notes(problem));
}
