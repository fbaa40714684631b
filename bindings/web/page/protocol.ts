// What the page and its workers tell each other.

/** What the user has dropped or chosen. Paths have `/` between names. */
export interface Source {
  /** The package among the files. */
  path: string;
  files: { path: string; file: Blob }[];
  folders: string[];
}

export interface Options {
  /** Without one, it is detected. */
  profile: string | null;
  strict: boolean;
  /** The name of one of `layerFiles`. */
  layer: string | null;
  layerFiles: { name: string; bytes: Uint8Array }[];
  /** The only rules to run. With none, all are. */
  only: string[];
  mebibytes: number;
}

export type Format = "html" | "json" | "text" | "sarif" | "svrl" | "junit" | "premis";

/** The parts of the command's JSON that the page reads. */
export interface Report {
  findings: Finding[];
  rules: { id: string; title: string; outcome: string; findings: number; reason?: string }[];
}

export interface Finding {
  rule: string;
  severity: string;
  message: string;
  file: string;
  line?: number | null;
}

export interface ProfileEntry {
  name: string;
  title: string;
}

export interface Explanation {
  id: string;
  level: string;
  title: string;
  layer: string;
  source: string;
  mode: string;
  reason: string | null;
  link: string | null;
  help: string | null;
  notes: string[];
  refines: string[];
  text: string;
  uses: { keyword: string; name: string; source: string }[];
  covered_by: string[];
  follows_from?: string[];
  named_checks?: string[];
  history: { layer: string; verb: string; because: string | null; source: string; text: string | null }[];
}

export interface Draft {
  /** The rules that it writes or changes, and leaves enabled. */
  rules: string[];
  examples: { rule: string; line: number; fails: boolean; problems: string[] }[];
}

export interface FoundNode {
  line: number | null;
  xpath: string;
  text: string | null;
  tag: string | null;
}

export type Answer = { file: string; line?: number } & (
  | { type: "boolean" | "number" | "string"; value: boolean | number | string }
  | { type: "strings"; count: number; value: string[] }
  | { type: "nodes"; count: number; value: FoundNode[] }
  | { type: "error"; message: string }
);

export interface Evaluation {
  results: Answer[];
  warnings: string[];
}

/** What a worker can be asked. */
export interface Calls {
  start(module: WebAssembly.Module): void;
  open(source: Source): void;
  /** Gives the verdict. The worker keeps the report for `write`. */
  check(options: Options): string;
  write(format: Format): Blob;
  evaluate(options: Options, expression: string, kind: string): Evaluation;
  profiles(): ProfileEntry[];
  explain(profile: string): Explanation[];
  /** The text of a profile in any encoding that the command reads. */
  decode(bytes: Uint8Array): string;
  tryDraft(text: string): Draft;
  /** One message to the language server, and its answers. */
  tell(message: string): string[];
}

export interface Request {
  name: keyof Calls;
  parameters: unknown[];
}

/** Requests are answered in their order. */
export type Reply =
  | { kind: "progress"; done: number; total: number }
  | { kind: "done"; value: unknown }
  /** The engine says why there is no result. */
  | { kind: "refused"; message: string }
  /** The engine has stopped halfway, and must not be asked again. */
  | { kind: "crashed"; message: string };
