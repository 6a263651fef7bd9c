// The derivation behind a result: whole, or in its player.

import { type Child, button, element, fill } from "../dom";
import type { Answers } from "../protocol";
import { player } from "../trusted";
import { bar, drawn, saver, savers } from "./drawing";

let isPlaying = false;

export function derivation({ drawing, player: page }: Answers["derivation"]): Child[] {
  const stage = element("div.stage");
  const show = (wantsPlayer: boolean): void => {
    isPlaying = wantsPlayer;
    modes.forEach((mode, index) => (mode.ariaPressed = String(index === Number(isPlaying))));
    fill(stage, [isPlaying ? player(page) : drawn(drawing)]);
  };
  const modes = [button("mode", "Tree", () => show(false)), button("mode", "Player", () => show(true))];
  show(isPlaying);
  return [bar([element("span.modes", ...modes)], [...savers("derivation", drawing), saver("player", "derivation.html", page)]), stage];
}
