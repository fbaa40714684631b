// Colours for profiles. Keywords are not reserved, so they count only where a statement can start.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { element } from "./dom.ts";

const STARTERS = new Set(
  `apply assert because cause check covers define detect disable document example explains extends for help in include
  let level link manual message namespace note off override param phase private profile refines replace report require
  rule schematron template title version vocabulary when xpath`.split(/\s+/),
);
const PREFIXES = new Set(["override", "private", "replace"]);
const CONNECTIVES = /^(?:also|and|at|because|else|every|fails|from|if|in|or|passes|return|satisfies|some|then|within)$/;
const CLOSERS: Record<string, string> = { '"': '"', "'": "'", "`": "`", "(:": ":)" };

interface State {
  /** What ends the string, example or comment that is open. */
  closer: string | undefined;
  isAtStart: boolean;
}

function enclosed(stream: StringStream, state: State, closer: string): string {
  if (stream.skipTo(closer)) {
    stream.match(closer);
    state.closer = undefined;
  } else {
    stream.skipToEnd();
    state.closer = closer;
  }
  if (closer === ":)") return "comment";
  return closer === "`" ? "string.special" : "string";
}

function token(stream: StringStream, state: State): string | null {
  if (state.closer) return enclosed(stream, state, state.closer);
  if (stream.sol()) state.isAtStart = true;
  if (stream.eatSpace()) return null;
  const wasAtStart = state.isAtStart;
  const followsBlank = stream.sol() || /\s/.test(stream.string.charAt(stream.pos - 1));
  state.isAtStart = false;
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^(?:["'`]|\(:)/)) return enclosed(stream, state, CLOSERS[stream.current()] ?? "");
  if (stream.match(/^\$[\w.:-]+/)) return "variableName";
  if (stream.match(/^@[\w.:*-]+/)) return "propertyName";
  if (stream.match(/^\d+(?:\.\.[\dn*]+|\.\d+)?/)) return "number";
  if (stream.match(/^(?:MUST|SHOULD|MAY)(?: NOT)?\b/)) return "atom";
  if (stream.match(/^[\w.:-]+/)) {
    const word = stream.current();
    state.isAtStart = wasAtStart && (PREFIXES.has(word) || word.endsWith(":"));
    const isKeyword = (wasAtStart && STARTERS.has(word)) || (followsBlank && CONNECTIVES.test(word));
    return isKeyword ? "keyword" : null;
  }
  state.isAtStart = /[{}]/.test(stream.next() ?? "");
  return null;
}

export const rulesLanguage = StreamLanguage.define<State>({
  name: "arkrule",
  startState: () => ({ closer: undefined, isAtStart: true }),
  token,
  languageData: {
    commentTokens: { line: "#" },
    closeBrackets: { brackets: ["(", "[", "{", '"', "`"] },
    wordChars: "-",
  },
});

export function highlighted(text: string): HTMLElement {
  const block = element("pre", "");
  const add = (part: string, classes: string) => block.append(classes ? element("span", classes, part) : part);
  highlightCode(text, rulesLanguage.parser.parse(text), classHighlighter, add, () => block.append("\n"));
  return block;
}
