// CodeMirror, with the language server of `arkrule lsp` behind it.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { forEachDiagnostic, lintKeymap, setDiagnosticsEffect } from "@codemirror/lint";
import * as lsp from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { EditorView, highlightActiveLine, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { badge, button, byId, element, failureNotice, prose } from "./dom.ts";
import { Engine } from "./engine.ts";
import { highlighted, rulesLanguage } from "./highlight.ts";

const PAUSE_MS = 200;
const PLAIN_ELEMENTS = new Set(["P", "PRE", "CODE", "STRONG", "EM", "UL", "OL", "LI", "BR", "HR", "SPAN"]);

/** A hover quotes the draft, and Markdown lets markup through. */
function withPlainElementsOnly(html: string): string {
  const template = element("template", "");
  template.innerHTML = html;
  for (const found of template.content.querySelectorAll("*")) {
    if (!PLAIN_ELEMENTS.has(found.tagName)) found.replaceWith(...found.childNodes);
    for (const name of found.getAttributeNames()) found.removeAttribute(name);
  }
  for (const block of template.content.querySelectorAll("pre")) {
    block.replaceWith(highlighted(block.textContent.trimEnd()));
  }
  return template.innerHTML;
}

/** Gives a way to ask whether the server still runs. */
function connect(client: lsp.LSPClient): () => boolean {
  const engine = new Engine();
  const handlers = new Set<(message: string) => void>();
  const deliver = (replies: string[]) => {
    for (const reply of replies) for (const handler of handlers) handler(reply);
  };
  const fail = (error: unknown) => {
    if (handlers.size === 0) return;
    client.disconnect();
    byId("problems").replaceChildren();
    byId("editor-notice").replaceChildren(failureNotice("This draft could not be compiled.", error));
  };
  byId("editor-notice").replaceChildren();
  client.connect({
    send: (message) => void engine.call("tell", message).then(deliver, fail),
    subscribe: (handler) => handlers.add(handler),
    unsubscribe: (handler) => handlers.delete(handler),
  });
  return () => handlers.size > 0;
}

export class Editor {
  readonly #view: EditorView;
  readonly #client = new lsp.LSPClient({
    timeout: 300_000,
    sanitizeHTML: withPlainElementsOnly,
    extensions: [lsp.serverCompletion(), lsp.hoverTooltips(), lsp.signatureHelp(), lsp.serverDiagnostics()],
  });
  #isServed = connect(this.#client);
  #pause: ReturnType<typeof setTimeout> | undefined;

  /** `onEdit` comes with each change, and `onPause` when the typing rests. */
  constructor(text: string, onEdit: (text: string) => void, onPause: () => void) {
    const onUpdate = (update: ViewUpdate) => {
      const effects = update.transactions.flatMap((transaction) => transaction.effects);
      if (effects.some((effect) => effect.is(setDiagnosticsEffect))) this.#listProblems();
      if (!update.docChanged) return;
      onEdit(update.state.doc.toString());
      clearTimeout(this.#pause);
      this.#pause = setTimeout(() => {
        if (!this.#isServed()) {
          // The new server must not be given the text that ended the last.
          this.#client.workspace.syncFiles();
          this.#isServed = connect(this.#client);
        }
        this.#client.sync();
        onPause();
      }, PAUSE_MS);
    };
    this.#view = new EditorView({
      parent: byId("editor"),
      doc: text,
      extensions: [
        lineNumbers(),
        history(),
        highlightActiveLine(),
        bracketMatching(),
        closeBrackets(),
        rulesLanguage,
        syntaxHighlighting(classHighlighter),
        // Tab is left to move the focus.
        keymap.of(
          [closeBracketsKeymap, defaultKeymap, historyKeymap, searchKeymap, lintKeymap, lsp.formatKeymap].flat(),
        ),
        this.#client.plugin("file:///draft.rules"),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "The draft layer", tabindex: "0" }),
        EditorView.updateListener.of(onUpdate),
      ],
    });
  }

  /** It can be undone. */
  replaceText(text: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
    this.#view.focus();
  }

  format(): void {
    lsp.formatDocument(this.#view);
    this.#view.focus();
  }

  linkToLine(line: number): HTMLElement {
    return button(`line ${line}`, "link", () => {
      const { doc } = this.#view.state;
      this.#goTo(doc.line(Math.min(line, doc.lines)).from);
    });
  }

  #goTo(position: number): void {
    const anchor = Math.min(position, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  #listProblems(): void {
    const { state } = this.#view;
    const items: HTMLElement[] = [];
    forEachDiagnostic(state, ({ severity, message }, from) => {
      const link = button(`line ${state.doc.lineAt(from).number}`, "link", () => this.#goTo(from));
      items.push(element("li", "", badge(severity), link, ...prose(message)));
    });
    byId("problems").replaceChildren(...items);
  }
}
