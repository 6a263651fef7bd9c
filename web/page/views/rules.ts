// The grammar and the rules that are in force.

import { type Child, counted, element } from "../dom";
import type { Answers, Rule } from "../protocol";
import { bar, saver } from "./drawing";

function inference({ name, premises, conclusion }: Rule): HTMLElement {
  const above = element("div.premises", ...premises.map((premise) => element("span", premise)));
  return element("div.inference", above, element("div.line"), element("div.rule-name", name), element("div.conclusion", conclusion));
}

export function rules({ grammar, rules, latex }: Answers["rules"]): Child[] {
  const lines = grammar.map(([name, alternatives]) => `${name === null ? "judgment" : `${name} ::=`} ${alternatives.join(" | ")}`);
  return [
    bar([element("span.aside", counted(rules.length, "rule"))], [saver("LaTeX", "rules.tex", latex)]),
    lines.length > 0 && element("pre.grammar", lines.join("\n")),
    element("div.rules", ...rules.map(inference)),
  ];
}
