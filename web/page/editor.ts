// The editor. Each document keeps its own cursor and history while another is shown.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, drawSelection, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { StyleModule } from "style-mod";
import { highlighting } from "./highlighting";
import { tone } from "./problems";
import type { Place, Problem } from "./protocol";
import { tidied } from "./work";

// CodeMirror would write a style element, which the content security policy forbids. In a layer, its rules yield to the page's.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];
StyleModule.mount = (_, modules) => sheet.replaceSync(`@layer editor { ${[modules].flat().map((module) => module.getRules()).join("\n")} }`);

/** Left to itself, a browser types over coloured text by making an inline style, which the policy also forbids. */
const typingOver = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

/** In a proof, indentation is the notation. The first line has none, so Tab can always pass through. */
function isIndenting({ state }: EditorView): boolean {
  const line = state.doc.lineAt(state.selection.main.head);
  return line.number > 1 && state.sliceDoc(line.from, state.selection.main.head).trim() === "";
}

const indenting = keymap.of([{ key: "Tab", run: (view) => isIndenting(view) && indentMore(view), shift: (view) => isIndenting(view) && indentLess(view) }]);

/** Elsewhere Tab is left to move the focus, and the page has its own use for Mod-Enter. */
const COMMON: Extension = [
  lineNumbers(),
  lintGutter(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSpecialChars(),
  indentOnInput(),
  typingOver,
  bracketMatching({ brackets: "()[]{}⟨⟩" }),
  syntaxHighlighting(classHighlighter),
  EditorView.clipboardInputFilter.of(tidied),
  keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, { key: "F8", run: nextDiagnostic }]),
];

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly states = new Map<string, EditorState>();
  private key: string | undefined;
  private colouring = "";

  constructor(parent: HTMLElement, private readonly onEdit: (text: string) => void) {
    this.view = new EditorView({ parent });
  }

  /** For when other work is opened. */
  forget(): void {
    this.states.clear();
    this.key = undefined;
  }

  show(key: string, text: string, label: string, whenEmpty: string): void {
    if (this.key !== undefined) this.states.set(this.key, this.view.state);
    const extensions = [
      COMMON,
      this.language.of([]),
      placeholder(whenEmpty),
      key === "proof" ? indenting : [],
      // In the other documents, where a line starts means something.
      ["proof", "goal", "rules"].includes(key) ? [] : EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of((update) => update.docChanged && this.onEdit(update.state.doc.toString())),
    ];
    const kept = this.states.get(key);
    this.view.setState(kept?.doc.toString() === text ? kept : EditorState.create({ doc: text, extensions }));
    [this.key, this.colouring] = [key, ""];
  }

  colour(kind: string | null, keywords: string[]): void {
    const colouring = JSON.stringify([kind, keywords]);
    if (colouring !== this.colouring) this.view.dispatch({ effects: this.language.reconfigure(highlighting(kind, keywords)) });
    this.colouring = colouring;
  }

  /** Underlines those of the problems that are in this document. */
  mark(problems: Problem[], explain: (problem: Problem) => HTMLElement): void {
    const diagnostic = (problem: Problem): Diagnostic[] => {
      const place = problem.labels[0]?.place;
      if (!place || place.document !== this.key) return [];
      return [{ ...this.range(place), severity: tone(problem), message: problem.message, renderMessage: () => explain(problem) }];
    };
    this.view.dispatch(setDiagnostics(this.view.state, problems.flatMap(diagnostic)));
  }

  edit(edits: Problem["edits"]): void {
    const changes = edits.map(({ place, text }) => ({ ...this.range(place), insert: text }));
    this.view.dispatch({ changes, userEvent: "input.fix" });
    this.view.focus();
  }

  /** Puts text at the end, with the cursor on its last character. */
  append(text: string): void {
    const end = this.view.state.doc.length;
    this.view.dispatch({ changes: { from: end, insert: text }, selection: { anchor: end + text.length - 1, head: end + text.length } });
    this.view.focus();
  }

  goTo(place: Place): void {
    const { from } = this.range(place);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.view.focus();
  }

  get line(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  private range(place: Place): { from: number; to: number } {
    const { doc } = this.view.state;
    const offset = ([number, column]: [number, number]): number => {
      const line = doc.line(Math.min(number, doc.lines));
      return Math.min(line.from + column, line.to);
    };
    return { from: offset(place.from), to: Math.max(offset(place.from), offset(place.to)) };
  }
}
