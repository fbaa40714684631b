// Usage: textmate.cjs PROFILE...
const assert = require("node:assert");
const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const GRAMMAR = "editors/vscode/syntaxes/arkrule.tmLanguage.json";

// A line, then tokens in it with the start of their innermost scope.
const SAMPLES = [
  ['replace rule A_1.2-3 MUST NOT "a # b" {', { replace: "keyword", rule: "keyword", "A_1.2-3": "entity.name.type", "MUST NOT": "constant", "a # b": "string" }],
  ["override define is-it($a) = $a # why", { define: "keyword", "is-it": "entity.name.function", $a: "variable", "# why": "comment" }],
  ["  in package-mets, siard-row", { in: "keyword", "package-mets": "entity.name.type", "siard-row": "entity.name.type" }],
  ["  for div { require note 0..n }", { for: "keyword", div: "meta.name", require: "keyword", note: "meta.name", "0..n": "constant.numeric" }],
  ["  when @SIZE div 2 or level/title", { "@SIZE": "entity.other", div: "keyword.operator", or: "keyword.operator", level: "meta.name", title: "meta.name" }],
  ['  assert a at . else "it is {f($x)}, ""{{"', { at: "keyword", else: "keyword", "it is ": "string", f: "entity.name.function", $x: "variable", "{{": "constant.character" }],
  ["  example fails in mets `<mets a='#'/>`", { fails: "constant", " a='#'/>": "string" }],
  ['override A { level MAY because "x" }', { level: "keyword", MAY: "constant", because: "keyword" }],
  ["  when a (: b (: c :) d :) or e", { " b ": "comment", " d ": "comment", or: "keyword.operator" }],
  ["  assert let $a := 1e3 return @b ! c || d castable as xs:date", { ":=": "keyword", "1e3": "constant.numeric", return: "keyword", "!": "keyword", "||": "keyword", "castable as": "keyword", "xs:date": "support.type" }],
  ["  when xs:int(a) eq 1 to 2", { "xs:int": "entity.name.function", eq: "keyword.operator", to: "keyword.operator" }],
  ["private template sized($a) { apply other($a) }", { private: "keyword", template: "keyword", sized: "entity.name.function", apply: "keyword" }],
  ['  has-name: report a[not(b)] "no {$c}"', { "has-name": "entity.name.label", report: "keyword", "no ": "string", $c: "variable" }],
  ['override A { check has-name { off because "x" message "{$y}" } }', { check: "keyword", "has-name": "entity.name", off: "keyword", message: "keyword", $y: "variable" }],
  ['vocabulary codes = from "codes.txt"', { codes: "variable", from: "keyword" }],
  ['version "1.2"', { version: "keyword" }],
  ["detect also package-mets /mets", { "detect also": "keyword", "package-mets": "entity.name.type" }],
  ["cause A, B { explains * within .. }", { cause: "keyword", B: "entity.name.type", explains: "keyword", within: "keyword" }],
  ["in mets, package", { in: "keyword", package: "entity.name.type" }],
  ['template sized() { help "x" }', { help: "keyword" }],
  ["xpath 2.0", { xpath: "keyword" }],
  ["  assert a = “b”", { "“": "invalid" }],
];

function tokens(grammar, line, state) {
  const result = grammar.tokenizeLine(line, state);
  const found = result.tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
  return [found, result.ruleStack];
}

function checkSamples(grammar) {
  for (const [line, expected] of SAMPLES) {
    const scopes = new Map(tokens(grammar, line, textmate.INITIAL)[0]);
    for (const [text, scope] of Object.entries(expected)) {
      assert(scopes.get(text)?.startsWith(scope), `${line}\n\`${text}\` is ${scopes.get(text)}, expected ${scope}`);
    }
  }
}

// No string runs on into the next item, and each item and statement starts with a keyword.
function checkProfile(grammar, path) {
  let state = textmate.INITIAL;
  fs.readFileSync(path, "utf8").split("\n").forEach((line, index) => {
    const isItem = /^[a-z]/.test(line);
    const isStatement = state.depth === 1 && /^ +(assert|require|report|apply|for|when|let|in|example|(help|note|link)(?= "))( |$)/.test(line);
    const [found, next] = tokens(grammar, line, state);
    if (isItem || isStatement) {
      const [text, scope] = found.find(([text]) => text.trim());
      assert(scope.startsWith("keyword"), `${path}:${index + 1}: \`${text}\` is ${scope}, expected a keyword`);
    }
    state = next;
  });
  assert.equal(state.depth, 1, `${path}: a string is still open at the end`);
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(GRAMMAR, "utf8"), GRAMMAR),
  });
  const grammar = await registry.loadGrammar("source.arkrule");
  const paths = process.argv.slice(2);
  assert(paths.length > 0);
  checkSamples(grammar);
  paths.forEach((path) => checkProfile(grammar, path));
  console.log(`${SAMPLES.length} samples and ${paths.length} profile files are highlighted as expected`);
}

main();
