// The text in the editor, which outlives a reload.

import sample from "./sample.rules";

const KEY = "arkrule-draft";

function stored(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export const draft = {
  text: stored() ?? sample,

  /** Says whether the browser has kept it. */
  set(text: string): boolean {
    this.text = text;
    try {
      localStorage.setItem(KEY, text);
      return true;
    } catch {
      return false;
    }
  },
};
