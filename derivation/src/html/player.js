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
 * @property {string[]} conditions
 * @property {number[]} premises
 * @property {boolean} isFailure
 * @property {boolean} isFolded
 * @property {[number, number, number]} span A file, and two byte offsets.
 *
 * @typedef {object} Data
 * @property {ProofNode[]} nodes
 * @property {{name: string, bindings: [string, string][]}[]} environments
 * @property {{name: string, premises: string[], conclusion: string}[]} rules
 * @property {{name: string, text: string}[]} files
 */

const WHOLE_TREE_NODES = 12;
const LEVELS_BELOW = 2;
const PREMISES_SHOWN = 5;
const NODES_SHOWN = 400;
const BINDINGS_SHOWN = 60;
const CONTEXT_BYTES = 400;

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const { nodes, environments, rules, files } = JSON.parse(byId("data").textContent ?? "");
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
  const above = isOpen && !node.isFolded ? drawPremises(node.premises, path, budget) : [];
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
  const conditions = element("div", `conditions${unfinished}`, isOpen || node.premises.length === 0 ? node.conditions.join("   ") : "");
  const drawn = element("div", "node", element("div", "premises", ...above), conditions, bar, judgment);
  drawn.classList.toggle("unseen", entered[index] > time);
  drawn.classList.toggle("current", steps[time] === index);
  drawn.classList.toggle("failure", node.isFailure);
  return drawn;
}

/** @param {number[]} premises @param {Set<number>} path @param {{room: number}} budget @returns {HTMLElement[]} */
function drawPremises(premises, path, budget) {
  const reached = premises.filter((premise) => entered[premise] <= time).length;
  const first = Math.max(0, reached - PREMISES_SHOWN);
  const shown = premises.slice(first, nodes.length <= WHOLE_TREE_NODES ? first + PREMISES_SHOWN : reached);
  const drawn = shown.map((premise) => drawNode(premise, path, budget));
  return first > 0 ? [element("div", "elided", `${first} more ⋯`), ...drawn] : drawn;
}

/** @returns {void} */
function drawTree() {
  const path = [steps[time]];
  const levels = nodes.length <= WHOLE_TREE_NODES ? Infinity : LEVELS_BELOW;
  while (path.length <= levels && parents[path[0]] >= 0) path.unshift(parents[path[0]]);
  const [tree, stage] = [byId("tree"), byId("stage")];
  const below = path[0] > 0 ? [element("div", "elided", "⋮")] : [];
  tree.replaceChildren(drawNode(path[0], new Set(path), { room: NODES_SHOWN }), ...below);
  tree.style.fontSize = "24px";
  const fit = Math.min((stage.clientWidth - 50) / tree.scrollWidth, (stage.clientHeight - 50) / tree.scrollHeight);
  tree.style.fontSize = `${Math.max(13, Math.floor(24 * Math.min(1, fit)))}px`;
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
    const { name, bindings } = environments[index];
    const shown = bindings.slice(0, BINDINGS_SHOWN).map(([variable, meaning]) => `${variable} ↦ ${meaning}`);
    return element("div", "", `${name} = {${shown.join(", ")}${bindings.length > shown.length ? ", …" : ""}}`);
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
  byId("rule").replaceChildren(element("div", "node", premises, element("div", "bar", rule.name), element("div", "judgment", rule.conclusion)));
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
