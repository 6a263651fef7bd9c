// A row of tabs, among which the arrow keys move.

import { button, fill } from "./dom";

export interface Tab {
  key: string;
  title: string;
  /** Whether there is nothing behind it yet. */
  isEmpty?: boolean;
}

export class Tabs {
  private drawn = "";

  constructor(private readonly row: HTMLElement, private readonly panel: HTMLElement, private readonly choose: (key: string) => void) {
    row.addEventListener("keydown", (event) => {
      const all = [...row.querySelectorAll("button")];
      const here = all.findIndex((tab) => tab === document.activeElement);
      const places: Record<string, number> = { ArrowLeft: here - 1, ArrowRight: (here + 1) % all.length, Home: 0, End: -1 };
      const place = places[event.key];
      if (place === undefined || event.altKey) return;
      event.preventDefault();
      all.at(place)?.click();
    });
  }

  show(tabs: Tab[], chosen: string): void {
    const [drawing, hadFocus] = [JSON.stringify([tabs, chosen]), this.row.contains(document.activeElement)];
    if (drawing === this.drawn) return;
    this.drawn = drawing;
    const buttons = tabs.map(({ key, title, isEmpty }) => {
      const tab = button(isEmpty ? "empty" : "full", title, () => this.choose(key));
      return Object.assign(tab, { role: "tab", ariaSelected: String(key === chosen), tabIndex: key === chosen ? 0 : -1 });
    });
    fill(this.row, buttons);
    const current = buttons.find((tab) => tab.tabIndex === 0);
    this.panel.ariaLabel = current?.textContent ?? "";
    if (current) this.row.scrollLeft = current.offsetLeft - this.row.offsetLeft - (this.row.clientWidth - current.offsetWidth) / 2;
    if (hadFocus) current?.focus();
  }
}
