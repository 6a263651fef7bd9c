// Plays a derivation: up the left of each judgment, across its arrow, and down the right.
// Only the nodes near the current one are on the page, so a step costs the same in any tree.
"use strict";

/**
 * @typedef {object} ProofNode
 * @property {string} label
 * @property {number | null} rule
 * @property {string[]} question
 * @property {string[] | null} answer
 * @property {number[]} before
 * @property {number[]} after
 * @property {[number, string][]} conditions Each with the number of premises before it.
 * @property {number[]} premises
 * @property {boolean} isFailure
 * @property {boolean} isFolded
 * @property {boolean} isBrief
 * @property {[number, number, number]} span A file, and two byte offsets.
 *
 * @typedef {object} Data
 * @property {ProofNode[]} nodes
 * @property {number | null} width The most characters across.
 * @property {{name: string, base: string | null, bindings: [string, string][]}[]} environments
 * @property {{name: string, premises: string[], conclusion: string}[]} rules
 * @property {{name: string, text: string}[]} files
 */

const WHOLE_TREE_NODES = 12;
/** How far below the current node to show, if there is room. */
const LEVELS_BELOW = [6, 4, 3, 2];
const PREMISES_SHOWN = 5;
const NODES_SHOWN = 400;
const BINDINGS_SHOWN = 60;
const CONTEXT_BYTES = 400;
const FONT_PIXELS = [24, 22, 20, 18, 17, 16, 15, 14, 13, 12];
/** @type {[string, number][]} Ever narrower layouts, each with the smallest letters that are worth keeping it for. */
const LAYOUTS = [["", 18], ["two-lines", 15], ["two-lines rows", 12]];

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const { nodes, width, environments, rules, files } = JSON.parse(byId("data").textContent ?? "");
const fileBytes = files.map((file) => new TextEncoder().encode(file.text));
const slider = /** @type {HTMLInputElement} */ (byId("slider"));

/** @type {number[]} The node that each step enters or leaves. */
const steps = [];
const entered = nodes.map(() => 0);
const left = nodes.map(() => Infinity);
const parents = nodes.map(() => -1);
/** @type {Map<number, boolean>} The nodes that the viewer has opened or folded. */
const chosen = new Map();
let time = 0;
let timer = 0;

/** @returns {void} */
function listSteps() {
  /** @type {number[]} */
  const open = [];
  /** @param {number} until @returns {void} */
  const finishAbove = (until) => {
    while (open.length > 0 && open[open.length - 1] !== until) {
      const done = open.pop() ?? 0;
      if (nodes[done].answer || nodes[done].isFailure) left[done] = steps.push(done) - 1;
    }
  };
  nodes.forEach((node, index) => {
    for (const premise of node.premises) parents[premise] = index;
    finishAbove(parents[index]);
    entered[index] = steps.push(index) - 1;
    open.push(index);
  });
  finishAbove(-1);
}

/**
 * Strings become text nodes, so nothing that a user wrote is ever read as HTML.
 * @param {string} tag @param {string} classes @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children);
  return made;
}

/** @param {number} index @returns {boolean} Whether evaluation has got far enough to name the rule. */
function isDecided(index) {
  const { premises } = nodes[index];
  return left[index] <= time || (premises.length > 1 && entered[premises[1]] <= time);
}

/** @param {number} index @param {Set<number>} path @param {{room: number}} budget @returns {HTMLElement} */
function drawNode(index, path, budget) {
  const node = nodes[index];
  const isOpen = --budget.room > 0 && (chosen.get(index) ?? (nodes.length <= WHOLE_TREE_NODES || path.has(index)));
  const above = (isOpen || node.premises.length === 0) && !node.isFolded ? drawPremises(index, path, budget) : [];
  if (above.length === 0 && (node.premises.length > 0 || node.isFolded)) above.push(element("div", "elided", "⋮"));
  const bar = element("button", "bar", element("span", isDecided(index) ? "" : "unseen", node.label));
  bar.title = "Fold or unfold";
  bar.addEventListener("click", () => {
    chosen.set(index, !isOpen);
    draw();
  });
  const unfinished = left[index] <= time ? "" : " unseen";
  /** @param {string} classes @param {string[]} parts @returns {HTMLElement} */
  const half = (classes, parts) => element("span", classes, ...parts.map((part) => element("span", "", part)));
  const judgment = element("div", "judgment", half("question", node.question), half(`answer${unfinished}`, node.answer ?? ["?"]));
  const drawn = element("div", "node", ...(node.isBrief ? [] : [element("div", "premises", ...above), element("div", "line"), bar]), judgment);
  drawn.classList.toggle("unseen", entered[index] > time);
  drawn.classList.toggle("current", steps[time] === index);
  drawn.classList.toggle("failure", node.isFailure);
  return drawn;
}

/** @param {number} index @param {Set<number>} path @param {{room: number}} budget @returns {HTMLElement[]} */
function drawPremises(index, path, budget) {
  const { premises, conditions } = nodes[index];
  const reached = premises.filter((premise) => entered[premise] <= time).length;
  const first = Math.max(0, reached - PREMISES_SHOWN);
  const shown = premises.slice(first, nodes.length <= WHOLE_TREE_NODES ? first + PREMISES_SHOWN : reached);
  /** @param {number} place @returns {HTMLElement[]} The side conditions that follow so many premises. */
  const after = (place) => {
    const isKnown = left[index] <= time || (place < premises.length && entered[premises[place]] <= time);
    return conditions.filter(([before]) => before === place).map(([, text]) => element("div", `condition${isKnown ? "" : " unseen"}`, text));
  };
  const drawn = shown.flatMap((premise, place) => [drawNode(premise, path, budget), ...after(first + place + 1)]);
  return [...(first > 0 ? [element("div", "elided", `${first} more ⋯`)] : []), ...after(first), ...drawn];
}

/** Gives the tree the largest letters with which it fits. @param {number} layouts How many to try. @returns {boolean} */
function fitTree(layouts) {
  const [tree, stage] = [byId("tree"), byId("stage")];
  const room = `${stage.clientWidth - 40}px`;
  tree.style.maxWidth = width === null ? room : `min(${room}, ${width}ch)`;
  /** @param {string} layout @param {number} pixels @returns {boolean} */
  const fits = (layout, pixels) => {
    tree.className = layout;
    tree.style.fontSize = `${pixels}px`;
    return tree.scrollWidth <= tree.clientWidth && tree.scrollHeight <= stage.clientHeight - 38;
  };
  return LAYOUTS.slice(0, layouts).some(([layout, least]) => fits(layout, least) && FONT_PIXELS.some((pixels) => fits(layout, pixels)));
}

/** @returns {void} */
function drawTree() {
  const tree = byId("tree");
  (nodes.length <= WHOLE_TREE_NODES ? [Infinity] : LEVELS_BELOW).some((levels, place, all) => {
    const path = [steps[time]];
    while (path.length <= levels && parents[path[0]] >= 0) path.unshift(parents[path[0]]);
    const below = path[0] > 0 ? [element("div", "elided", "⋮")] : [];
    tree.replaceChildren(drawNode(path[0], new Set(path), { room: NODES_SHOWN }), ...below);
    // Premises on several rows look like a chain, so that is the last resort.
    return fitTree(place === all.length - 1 ? LAYOUTS.length : LAYOUTS.length - 1);
  });
  tree.querySelector(".current > .judgment")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {ProofNode} node @returns {void} */
function drawSource({ span: [file, start, end] }) {
  /** @param {number} from @param {number} to @returns {string} */
  const text = (from, to) => new TextDecoder().decode(fileBytes[file].subarray(Math.max(0, from), to));
  const before = text(start - CONTEXT_BYTES, start).split("\n").slice(-3).join("\n");
  const after = text(end, end + CONTEXT_BYTES).split("\n").slice(0, 3).join("\n");
  byId("file").textContent = files[file].name;
  byId("source").replaceChildren(before, element("mark", "", text(start, Math.min(end, start + 20 * CONTEXT_BYTES))), after);
}

/** @param {ProofNode} node @param {boolean} isFinished @returns {void} */
function drawEnvironments(node, isFinished) {
  const lines = [...new Set([...node.before, ...(isFinished ? node.after : [])])].map((index) => {
    const { name, base, bindings } = environments[index];
    const shown = bindings.slice(0, BINDINGS_SHOWN).map(([variable, meaning]) => `${variable} ↦ ${meaning}`);
    if (base !== null && bindings.length === 0) return element("div", "", `${name} is any that fits the assumptions`);
    return element("div", "", `${name} = ${base ?? ""}{${shown.join(", ")}${bindings.length > shown.length ? ", …" : ""}}`);
  });
  byId("environments").replaceChildren(...lines);
}

/** @param {ProofNode} node @returns {void} */
function drawRule(node) {
  if (node.rule === null || node.isFailure) {
    byId("rule").replaceChildren(node.isFailure ? "The derivation goes no further." : "No rule was reached.");
    return;
  }
  const rule = rules[node.rule];
  const premises = element("div", "premises", ...rule.premises.map((premise) => element("span", "", premise)));
  byId("rule").replaceChildren(element("div", "node", premises, element("div", "line"), element("div", "bar", rule.name), element("div", "judgment", rule.conclusion)));
}

/** @returns {void} */
function draw() {
  const node = nodes[steps[time]];
  const isFinished = left[steps[time]] === time;
  const direction = !isFinished ? "up the left" : node.premises.length === 0 ? "across" : "down the right";
  slider.value = String(time);
  byId("status").textContent = `Step ${time + 1} of ${steps.length}: ${isFinished && node.isFailure ? node.label.toLowerCase() : direction}`;
  drawTree();
  drawSource(node);
  drawEnvironments(node, isFinished);
  drawRule(node);
}

/** @param {number} wanted @returns {void} */
function goTo(wanted) {
  time = Math.min(Math.max(wanted, 0), steps.length - 1);
  if (time === steps.length - 1 && timer !== 0) togglePlay();
  draw();
}

/** @returns {void} */
function togglePlay() {
  window.clearInterval(timer);
  timer = timer === 0 ? window.setInterval(() => goTo(time + 1), 900) : 0;
  byId("play").textContent = timer === 0 ? "Play" : "Pause";
}

/** @type {[string, string[], () => void][]} Each button, its keys, and what it does. */
const controls = [
  ["first", ["Home"], () => goTo(0)],
  ["back", ["ArrowLeft", "PageUp"], () => goTo(time - 1)],
  ["forward", ["ArrowRight", "PageDown"], () => goTo(time + 1)],
  ["last", ["End"], () => goTo(steps.length)],
  ["play", ["p"], togglePlay],
];

for (const [id, , act] of controls) byId(id).addEventListener("click", act);
document.addEventListener("keydown", (event) => {
  const control = controls.find(([, keys]) => keys.includes(event.key));
  if (control && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    control[2]();
  }
});
slider.addEventListener("input", () => goTo(Number(slider.value)));
window.addEventListener("resize", draw);
listSteps();
slider.max = String(steps.length - 1);
draw();
