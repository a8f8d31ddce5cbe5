// The grammar's editor, with the errors marked in it and listed below it.
import { defaultKeymap, history, historyKeymap, invertedEffects, isolateHistory } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { element } from "./dom";
import type { Diagnostic, Place, Source } from "./protocol";

/** Only colours. What a text means is for tarec's readers to say. */
const colouring = StreamLanguage.define({
  token(stream) {
    const startsWord = /^\s?$/.test(stream.string.charAt(stream.pos - 1));
    if (startsWord && stream.match(/^#.*/)) return "comment";
    if (stream.sol() && stream.match(/^%\w+/)) return "keyword";
    if (stream.match(/^(-+>|→|↓|\*|ε)/)) return "keyword";
    if (stream.match(/^"(\\.|[^"\\])*"/) || (startsWord && stream.match(/^'[^']*'/))) return "string";
    if (stream.match(/^\[[\d.e/ -]+\]/)) return "number";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--active)", fontWeight: "bold" },
  { tag: tags.string, color: "var(--bad)" },
  { tag: tags.number, color: "var(--good)" },
]);

// The file's name and its companions are part of the editor's state, so that undo restores them.
type Surroundings = Omit<Source, "text">;
const surround = StateEffect.define<Surroundings>();
const surroundings = StateField.define<Surroundings>({
  create: () => ({ name: "grammar", companions: [] }),
  update: (value, { effects }) => effects.find((effect) => effect.is(surround))?.value ?? value,
});
const undoSurround = invertedEffects.of(({ effects, startState }) =>
  effects.some((effect) => effect.is(surround)) ? [surround.of(startState.field(surroundings))] : [],
);

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly list: HTMLElement,
    { text, ...rest }: Source,
    onChange: () => void,
  ) {
    const extensions = [
      surroundings.init(() => rest),
      undoSurround,
      history(),
      lintGutter(),
      lineNumbers(),
      bracketMatching(),
      colouring,
      syntaxHighlighting(colours),
      placeholder("Type or paste a grammar, such as\nS(aXb) → S(X)\nS(ε) → ε"),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Grammar" }),
      EditorView.updateListener.of(({ docChanged, state, startState }) => {
        if (docChanged || state.field(surroundings) !== startState.field(surroundings)) onChange();
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get source(): Source {
    return { ...this.view.state.field(surroundings), text: this.view.state.doc.toString() };
  }

  /** Undo brings back what was there. */
  set source({ text, ...rest }: Source) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      effects: surround.of(rest),
      annotations: isolateHistory.of("full"),
    });
  }

  get hasErrors(): boolean {
    return this.list.querySelector(".error") !== null;
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { scrollIntoView: true });
    this.view.focus();
  }

  mark(severity: "error" | "warning", found: Diagnostic[]): void {
    const diagnostics = found.map((each) =>
      each.hint?.includes("--formalism") ? { ...each, hint: "choose it above, under Notation" } : each,
    );
    const { name } = this.view.state.field(surroundings);
    const marks = diagnostics.flatMap(({ file, start, end, message, hint }) => {
      if (file !== name || !start || !end) return [];
      const text = hint ? `${message}\nhint: ${hint}` : message;
      return [{ from: this.offset(start), to: this.offset(end), severity, message: text }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    this.list.replaceChildren(...diagnostics.map((each) => this.entry(severity, each, each.file === name)));
  }

  private entry(severity: string, { file, start, message, hint }: Diagnostic, isHere: boolean): HTMLElement {
    const place = `${isHere ? "" : ` in ${file}`}${start ? `, line ${start[0]}` : ""}`;
    const parts = [element("b", {}, `${severity}${place}: `), message];
    if (hint) parts.push(element("small", {}, `hint: ${hint}`));
    const onclick = () => {
      if (start && isHere) this.view.dispatch({ selection: { anchor: this.offset(start) }, scrollIntoView: true });
      this.view.focus();
    };
    return element("li", { className: severity }, element("button", { type: "button", onclick }, ...parts));
  }

  /** tarec counts characters, and the editor UTF-16 units. */
  private offset([number, column]: Place): number {
    const { doc } = this.view.state;
    const line = doc.line(Math.min(number, doc.lines));
    return line.from + [...line.text.slice(0, 2 * column)].slice(0, column - 1).join("").length;
  }
}
