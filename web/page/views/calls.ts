// The calls of a run, as a tree that folds.

import { type Child, counted, element } from "../dom";
import type { Call } from "../protocol";

export function calls(rows: Call[]): Child[] {
  if (rows.length === 0) return [element("p.aside", "The program calls no function of its own.")];
  const top = element("div.calls");
  const open = [top];
  const more = (count: number): HTMLElement => element("div.aside", `⋯ ${counted(count, "more call")}`);
  const folded: [HTMLElement, number][] = [];
  rows.forEach(({ depth, call, result, folded: count }, index) => {
    open.length = depth + 1;
    if (call === null) return top.append(more(count));
    const line = [call, result === null ? element("span.wrong", " goes wrong") : element("span.result", ` ⇓ ${result}`)];
    if (count === 0 && (rows[index + 1]?.depth ?? 0) <= depth) return open[depth]?.append(element("div.leaf", ...line));
    const inside = element("div.inside");
    open[depth]?.append(Object.assign(element("details", element("summary", ...line), inside), { open: true }));
    open.push(inside);
    if (count > 0) folded.push([inside, count]);
  });
  for (const [inside, count] of folded) inside.append(more(count));
  return [top];
}
