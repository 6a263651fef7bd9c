// What a run prints, its errors and its tests, shown as they come.

import { button, element } from "../dom";
import { type Actions, card } from "../problems";
import type { Event, Test } from "../protocol";

/** Text goes in blocks of about this many characters, so that more of it does not lay all of it out again. */
const BLOCK = 4_000;

export class Transcript {
  readonly body = element("div.transcript");
  private readonly tests = element("ul.tests");
  private text: Text | undefined;

  constructor(private readonly actions: Actions) {
    this.tests.ariaLabel = "Tests";
  }

  add(event: Event): void {
    if ("output" in event) this.print(event.output);
    else if ("test" in event) this.test(event.test);
    else if ("problem" in event) this.put(card(event.problem, this.actions));
  }

  private print(output: string): void {
    if (!this.text || (this.text.length > BLOCK && this.text.data.endsWith("\n"))) {
      const text = new Text();
      this.put(element("pre.printed", text));
      this.text = text;
    }
    this.text.appendData(output);
  }

  private test({ text, hasPassed, place }: Test): void {
    const sign = Object.assign(element("span.sign", hasPassed ? "✓" : "✗"), { role: "img", ariaLabel: hasPassed ? "passed" : "failed" });
    this.tests.append(element(hasPassed ? "li.right" : "li.wrong", sign, button("place", text, () => this.actions.goTo(place))));
    if (!this.tests.parentNode) this.body.append(this.tests);
  }

  /** The tests stay last. */
  private put(part: HTMLElement): void {
    this.body.insertBefore(part, this.tests.parentNode && this.tests);
    this.text = undefined;
  }
}
