// The options of a check, as the form shows them.

import { byId, onFiles } from "./dom.ts";
import { draft } from "./draft.ts";
import type { Options, ProfileEntry } from "./protocol.ts";

/** No file has this name. */
const DRAFT_CHOICE = "/draft";
const DRAFT_FILE = "draft.rules";

const form = byId<HTMLFormElement>("options");
const profile = byId<HTMLSelectElement>("profile");
const layer = byId<HTMLSelectElement>("layer");
const memory = byId<HTMLInputElement>("memory");
let layerFiles: Options["layerFiles"] = [];

export function usesDraft(): boolean {
  return layer.value === DRAFT_CHOICE;
}

export function chosenOptions(): Options {
  const options = {
    profile: profile.value || null,
    strict: byId<HTMLInputElement>("strict").checked,
    layer: layer.value || null,
    layerFiles,
    only: [],
    mebibytes: memory.validity.valid ? memory.valueAsNumber : Number(memory.defaultValue),
  };
  return usesDraft() ? withDraft(options) : options;
}

export function withDraft(options: Options): Options {
  const bytes = new TextEncoder().encode(draft.text);
  return { ...options, layer: DRAFT_FILE, layerFiles: [{ name: DRAFT_FILE, bytes }] };
}

export function offerProfiles(select: HTMLSelectElement, profiles: ProfileEntry[]): void {
  for (const { name, title } of profiles.toSorted((one, other) => one.name.localeCompare(other.name))) {
    select.add(Object.assign(new Option(name), { title }));
  }
}

/** Of several files, the layer is one that no other names. The rest are there for it to extend and include. */
async function openLayer(files: File[]): Promise<void> {
  const read = async (file: File) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  layerFiles = await Promise.all(files.map(read));
  const texts = layerFiles.map(({ bytes }) => new TextDecoder().decode(bytes));
  const names = files.map(({ name }) => name);
  const profiles = names.filter((name) => /\.(rules|sch)$/i.test(name));
  const offered = profiles.length > 0 ? profiles : names;
  const top = offered.find((name) => !texts.some((text) => text.includes(`"${name}"`))) ?? offered[0];
  layer.length = 2;
  for (const name of offered) layer.add(new Option(name, name, false, name === top));
}

export function setUpOptions(onChange: () => void, onFailure: (error: unknown) => void): void {
  const input = byId<HTMLInputElement>("layer-input");
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => target !== input && form.reportValidity() && onChange());
  byId("open-layer").addEventListener("click", () => input.click());
  onFiles(input, (files) => openLayer(files).then(onChange, onFailure));
}
