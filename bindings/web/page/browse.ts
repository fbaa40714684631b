// The view Browse: the rules of a built-in profile, each with what `arkrule explain` shows.

import { badge, byId, type Child, counted, element, failureNotice, prose } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { highlighted } from "./highlight.ts";
import { offerProfiles } from "./options.ts";
import type { Explanation, ProfileEntry } from "./protocol.ts";

const FIRST_PROFILE = "cits-siard-1.0";
const TONES: Record<string, string> = { MUST: "error", SHOULD: "warning", MAY: "info" };

interface Row {
  rule: Explanation;
  /** All that a search looks at, in lower case. */
  words: string;
  details: HTMLDetailsElement;
}

function link(href: string, label: string): HTMLAnchorElement {
  return Object.assign(element("a", "", label), { href });
}

function fields(rule: Explanation, profile: string): HTMLElement {
  const list = element("dl", "");
  const add = (label: string, value: Child[]) =>
    value.length > 0 && list.append(element("dt", "", label), element("dd", "", ...value));
  const rules = (ids: string[]) => ids.flatMap((id) => [", ", link(`#browse/${profile}/${id}`, id)]).slice(1);
  if (rule.reason) add(rule.mode === "disabled" ? "Disabled" : "Manual", prose(rule.reason));
  if (rule.link) add("Text", [Object.assign(link(rule.link, rule.link), { target: "_blank" })]);
  if (rule.help) add("Help", prose(rule.help));
  for (const note of rule.notes) add("Note", prose(note));
  add("Refines", rules(rule.refines));
  add("Capped by", rules(rule.covered_by));
  add("Follows from", rules(rule.follows_from ?? []));
  if (rule.named_checks) add("Checks", [rule.named_checks.join(", ")]);
  return list;
}

function explanation(rule: Explanation, profile: string): HTMLElement {
  const at = (source: string) => element("span", "soft", ` at ${source}`);
  const uses = rule.uses.map(({ keyword, name, source }) =>
    element("li", "", element("code", "", `${keyword} ${name}`), at(source)),
  );
  const history = rule.history.map(({ layer, verb, because, source, text }) => {
    const step = element("li", "", `${layer}: `, element("code", "", verb), at(source));
    if (text) step.append(highlighted(text));
    else if (because) step.append(highlighted(`because "${because}"`));
    return step;
  });
  return element(
    "div",
    "explanation",
    fields(rule, profile),
    element("h2", "", "Source", at(rule.source)),
    highlighted(rule.text),
    ...(uses.length > 0 ? [element("h2", "", "Uses"), element("ul", "", ...uses)] : []),
    element("h2", "", "Layers"),
    element("ul", "", ...history),
  );
}

function row(rule: Explanation, profile: string): Row {
  const mode = rule.mode === "automatic" ? "" : `, ${rule.mode.replace("-", " ")}`;
  const summary = element(
    "summary",
    "",
    element("strong", "", rule.id),
    badge(TONES[rule.level.split(" ")[0] ?? ""] ?? "info", rule.level),
    element("span", "", ...prose(rule.title)),
    element("span", "soft", rule.layer + mode),
  );
  const details = element("details", "", summary);
  details.addEventListener("toggle", () => details.append(explanation(rule, profile)), { once: true });
  const words = [rule.id, rule.level, rule.title, rule.layer + mode, rule.text].join(" ").toLowerCase();
  return { rule, words, details };
}

export class BrowseView {
  readonly #engine: Engine;
  readonly #profiles: ProfileEntry[];
  readonly #select = byId<HTMLSelectElement>("browsed");
  readonly #search = byId<HTMLInputElement>("words");
  #shown: string | undefined;
  #rows: Row[] = [];

  constructor(engine: Engine, profiles: ProfileEntry[]) {
    this.#engine = engine;
    this.#profiles = profiles;
    offerProfiles(this.#select, profiles);
    this.#select.addEventListener("change", () => location.assign(`#browse/${this.#select.value}`));
    this.#search.addEventListener("input", () => this.#filter());
    byId("search").addEventListener("submit", (event) => event.preventDefault());
  }

  /** The address `#browse/PROFILE/RULE` opens that rule. */
  async show(profile = this.#shown ?? FIRST_PROFILE, id?: string): Promise<void> {
    if (profile !== this.#shown) await this.#load(profile);
    const named = this.#rows.find(({ rule }) => rule.id === id)?.details;
    if (named === undefined) return;
    this.#search.value = "";
    this.#filter();
    named.open = true;
    named.querySelector("summary")?.focus();
    named.scrollIntoView();
  }

  async #load(profile: string): Promise<void> {
    this.#select.value = profile;
    byId("profile-title").textContent = this.#profiles.find(({ name }) => name === profile)?.title ?? "";
    try {
      this.#rows = (await this.#engine.call("explain", profile)).map((rule) => row(rule, profile));
      byId("rules").replaceChildren(...this.#rows.map(({ details }) => details));
    } catch (error) {
      this.#rows = [];
      byId("rules").replaceChildren(failureNotice("The profile could not be shown.", error));
    }
    this.#shown = profile;
    this.#filter();
  }

  #filter(): void {
    const wanted = this.#search.value.toLowerCase().split(/\s+/);
    for (const { words, details } of this.#rows) details.hidden = !wanted.every((word) => words.includes(word));
    const count = this.#rows.filter(({ details }) => !details.hidden).length;
    const all = counted(this.#rows.length, "rule");
    byId("rule-count").textContent = count === this.#rows.length ? all : `${count} of ${all}`;
  }
}
