// The verdict on a proof, above the tree that was typed.

import { type Child, button, counted, element } from "../dom";
import { type Actions, HOLE } from "../problems";
import type { Answers, Verdict } from "../protocol";
import { bar, drawn, savers } from "./drawing";

export interface Examining extends Actions {
  /** Begins the proof with this text. */
  begin(text: string): void;
}

const EXAMPLE = `given x in dom rho
<(+ x 1), xi, phi, rho> => <rho(x) + 1, xi, phi, rho> by ApplyAdd
  <x, xi, phi, rho> => <rho(x), xi, phi, rho> by FormalVar
  <1, xi, phi, rho> => ? by ?`;

const MEANINGS = { right: "✓ has no fault of its own", wrong: "✗ is at fault", hole: "? still a hole", unchecked: "○ not settled" } as const;

/** `codes` are those of the errors. */
function banner({ holds, claims, counts, mark }: Verdict, codes: string[]): HTMLElement {
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  const onlyHoles = codes.length > 0 && codes.every((code) => code === HOLE);
  const [kind, words] = holds
    ? ["right", `Verified: ${counted(total, "judgment")}${claims > 0 ? `, ${claims} only claimed` : ""}`]
    : onlyHoles
      ? ["hole", "Right so far, but unfinished"]
      : ["wrong", "Not verified"];
  return Object.assign(element(`strong.verdict.${kind}`, words, mark !== null && `. Mark ${Number(mark.toFixed(4))} of 1`), { role: "status" });
}

function blank(opening: string | null, isImpcore: boolean, actions: Examining): Child[] {
  const start = opening === null ? isImpcore && button("primary", "Start from an example", () => actions.begin(EXAMPLE)) : button("primary", "Start from the goal", () => actions.begin(`${opening} by ?`));
  const advice = "Type a derivation in the Proof tab. The conclusion comes first, with its rule after “by”, and each premise is indented under it. “by ?” leaves a hole. It is drawn and checked as you type.";
  return [element("p.aside", advice), element("p", start)];
}

export function verdict(answer: Answers["verdict"], goal: string, codes: string[], isImpcore: boolean, actions: Examining): Child[] {
  const set = goal.trim() !== "" && element("div.goal", element("h2", "Goal"), element("pre", goal.trim()));
  if (answer.isBlank) return [set, ...blank(answer.opening, isImpcore, actions)];
  const tree = answer.drawing && drawn(answer.drawing);
  tree?.addEventListener("click", ({ target }) => {
    const line = Number((target as Element).closest("[data-line]")?.getAttribute("data-line"));
    if (line > 0) actions.goTo({ document: "proof", from: [line, 0], to: [line, 0] });
  });
  const kinds = (Object.keys(MEANINGS) as (keyof typeof MEANINGS)[]).filter((kind) => answer.counts[kind] > 0);
  const key = kinds.map((kind) => element(`span.key.${kind}`, `${MEANINGS[kind]} (${answer.counts[kind]})`));
  return [bar([banner(answer, codes), ...key], answer.drawing ? savers("proof", answer.drawing) : []), tree, set];
}
