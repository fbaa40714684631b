// The view Write: the editor, and what the draft does on its examples and on the package.

import {
  badge,
  button,
  byId,
  type Child,
  counted,
  download,
  element,
  failureNotice,
  hint,
  onFiles,
  ProgressBar,
  prose,
} from "./dom.ts";
import { draft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { Engine, Refusal, Stopped } from "./engine.ts";
import { chosenOptions, withDraft } from "./options.ts";
import type { Answer, Draft, Finding, Report, Source } from "./protocol.ts";

/** A package that takes longer is checked only on request, and not after each edit. */
const LONGEST_AUTOMATIC_RUN_MS = 4000;
const PROGRESS_DELAY_MS = 600;
const MOST_FINDINGS_SHOWN = 20;

function lines(items: Child[][], className = ""): HTMLElement {
  return element("ul", `lines ${className}`, ...items.map((item) => element("li", "", ...item)));
}

function place(file: string, line?: number | null): HTMLElement {
  return element("code", "place", line ? `${file}:${line}` : file);
}

function findingsOf(rule: Report["rules"][number], all: Finding[]): Child[] {
  const shown = all.filter((finding) => finding.rule === rule.id).slice(0, MOST_FINDINGS_SHOWN);
  const items = shown.map(({ message, file, line }) => [...prose(message), place(file, line)]);
  if (rule.findings > shown.length) items.push([`and ${counted(rule.findings - shown.length, "more finding")}`]);
  if (rule.reason) items.push(prose(rule.reason));
  const heading = [
    badge(shown[0]?.severity ?? rule.outcome),
    element("strong", "", rule.id),
    " ",
    ...prose(rule.title),
  ];
  return items.length > 0 ? [...heading, lines(items, shown[0]?.severity)] : heading;
}

function describe(answer: Answer): Child[] {
  const where = place(answer.file, answer.line);
  if (answer.type === "error") return [where, badge("error", "no value"), ...prose(answer.message)];
  if (answer.type !== "strings" && answer.type !== "nodes") {
    return [where, element("code", "", answer.type === "string" ? `"${answer.value}"` : String(answer.value))];
  }
  const items: Child[][] = answer.value.map((item) => {
    if (typeof item === "string") return [element("code", "", `"${item}"`)];
    const shown = item.tag ? item.tag + (item.text ?? "…") : `"${item.text ?? "…"}"`;
    return [element("code", "", shown), place(item.line ? `line ${item.line}, ${item.xpath}` : item.xpath)];
  });
  if (answer.count > items.length) items.push([`and ${(answer.count - items.length).toLocaleString("en")} more`]);
  return [where, counted(answer.count, answer.type === "nodes" ? "node" : "string"), lines(items)];
}

export class WriteView {
  readonly #editor = new Editor(
    draft.text,
    (text) => this.#edited(text),
    () => this.#run(),
  );
  readonly #trial = new Engine();
  readonly #asker = new Engine();
  readonly #trialProgress = new ProgressBar(byId("trial-progress"), this.#trial, () => this.#offerRun("Cancelled."));
  readonly #askProgress = new ProgressBar(byId("try-progress"), this.#asker, () => byId("expression").focus());
  #source: Source | undefined;
  #isSlow = false;
  #isRunning = false;
  #isOutdated = false;

  constructor() {
    const input = byId<HTMLInputElement>("draft-input");
    byId("open-draft").addEventListener("click", () => input.click());
    onFiles(input, ([file]) => file && this.#open(file));
    byId("format-draft").addEventListener("click", () => this.#editor.format());
    byId("save-draft").addEventListener("click", () => {
      const name = /^\s*profile\s+([\w.-]+)/m.exec(draft.text)?.[1] ?? "draft";
      download(`${name}.rules`, new Blob([draft.text]));
    });
    byId("try").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#evaluate();
    });
  }

  show(source: Source | undefined): void {
    if (source !== this.#source) {
      this.#trial.stop();
      this.#asker.stop();
      this.#askProgress.hide();
      this.#isSlow = false;
      byId("findings").replaceChildren();
      byId("answers").replaceChildren();
    }
    this.#source = source;
    this.#run();
  }

  async #open(file: File): Promise<void> {
    try {
      this.#editor.replaceText(await this.#asker.call("decode", new Uint8Array(await file.arrayBuffer())));
    } catch (error) {
      byId("editor-notice").replaceChildren(failureNotice(`${file.name} could not be opened.`, error));
    }
  }

  #edited(text: string): void {
    const isKept = draft.set(text);
    byId("draft-kept").textContent = isKept
      ? "The draft is kept in this browser."
      : "This browser does not keep the draft. Save it as a file.";
    byId("findings").classList.add("is-stale");
  }

  /** One run at a time. Edits that come meanwhile lead to one more. */
  async #run(isAsked = false): Promise<void> {
    this.#isOutdated = this.#isRunning;
    if (this.#isRunning) return;
    this.#isRunning = true;
    this.#trialProgress.show(PROGRESS_DELAY_MS);
    try {
      const tried = await this.#tryExamples();
      if (tried) await this.#tryPackage(tried, isAsked);
    } catch (error) {
      if (!(error instanceof Stopped))
        byId("findings").replaceChildren(failureNotice("The draft could not be run.", error));
    }
    this.#trialProgress.hide();
    this.#isRunning = false;
    if (this.#isOutdated) return this.#run();
    byId("findings").classList.remove("is-stale");
  }

  async #tryExamples(): Promise<Draft | undefined> {
    try {
      const tried = await this.#trial.call("tryDraft", draft.text);
      const items = tried.examples.map(({ rule, line, fails, problems }) => [
        problems.length > 0 ? badge("failed", "wrong") : badge("passed", "right"),
        this.#editor.linkToLine(line),
        element("strong", "", rule),
        fails ? " should fail" : " should pass",
        ...(problems.length > 0 ? [lines(problems.map(prose), "failed")] : []),
      ]);
      const advice = "Give a rule an `example fails` and an `example passes` line, and it is tested as you type.";
      byId("examples").replaceChildren(items.length > 0 ? lines(items) : hint(...prose(advice)));
      return tried;
    } catch (error) {
      byId("examples").replaceChildren(hint("They run once the draft compiles."));
      if (!(error instanceof Refusal)) throw error;
      byId("findings").replaceChildren(hint("The draft does not compile. Its problems are listed under the editor."));
      return undefined;
    }
  }

  async #tryPackage({ rules }: Draft, isAsked: boolean): Promise<void> {
    const findings = byId("findings");
    if (this.#source === undefined)
      return findings.replaceChildren(hint("Drop a package here to see what the draft's rules find in it."));
    if (rules.length === 0) return findings.replaceChildren(hint("The draft has no rule to run."));
    if (this.#isSlow && !isAsked)
      return this.#offerRun("This package takes a while, so the rules run only when you ask.");
    const start = performance.now();
    try {
      await this.#trial.open(this.#source);
      await this.#trial.call("check", { ...withDraft(chosenOptions()), only: rules });
    } finally {
      this.#isSlow = performance.now() - start > LONGEST_AUTOMATIC_RUN_MS;
    }
    const report: Report = JSON.parse(await (await this.#trial.call("write", "json")).text());
    const own = report.rules.filter(({ id }) => rules.includes(id));
    findings.replaceChildren(lines(own.map((rule) => findingsOf(rule, report.findings))));
  }

  #offerRun(why: string): void {
    byId("findings").replaceChildren(
      hint(why),
      button("Run the rules", "", () => this.#run(true)),
    );
  }

  async #evaluate(): Promise<void> {
    const answers = byId("answers");
    if (this.#source === undefined) return answers.replaceChildren(hint("Choose a package first, or use the example."));
    const expression = byId<HTMLInputElement>("expression").value;
    const kind = byId<HTMLInputElement>("kind");
    if (this.#asker.isBusy) this.#asker.stop();
    answers.replaceChildren();
    this.#askProgress.show(PROGRESS_DELAY_MS);
    try {
      await this.#asker.open(this.#source);
      const options = withDraft(chosenOptions());
      const { results, warnings } = await this.#asker.call(
        "evaluate",
        options,
        expression,
        kind.value.trim() || kind.placeholder,
      );
      answers.append(...warnings.map((warning) => element("pre", "", warning)));
      answers.append(results.length > 0 ? lines(results.map(describe)) : hint("It holds on no row."));
    } catch (error) {
      if (error instanceof Stopped) return;
      answers.replaceChildren(failureNotice("The expression has no value.", error));
    }
    this.#askProgress.hide();
  }
}
