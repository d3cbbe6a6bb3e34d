// What the reader has chosen and typed. The panel keeps it for each grammar, in the browser's storage.
// @ts-check

import { editor, encoded } from "./host.js";

const LONGEST_KEPT_INPUT = 100_000;
const RUN_VIEWS = ["run", "outcome", "part", "branch"];
const TABLE_VIEWS = ["table", "automaton", "state"];

/** @type {Map<string, Record<string, string>>} */
const choicesOfGrammars = new Map();
let grammar = "";

/** Says whether it is another one than before. @param {string} uri */
export function chooseGrammar(uri) {
  const isOther = uri !== grammar;
  grammar = uri;
  return isOther;
}

/** For when the window is loaded again. @param {string} address @param {string[]} readWith */
export const rememberView = (address, readWith) => editor?.setState({ grammar, address, readWith });

/** @returns {Record<string, string>} */
function storedChoices() {
  try {
    return editor ? JSON.parse(localStorage.getItem(grammar) ?? "{}") : {};
  } catch {
    return {};
  }
}

function allChoices() {
  const choices = choicesOfGrammars.get(grammar) ?? storedChoices();
  choicesOfGrammars.set(grammar, choices);
  return choices;
}

/** @param {string} name */
export const choice = (name) => allChoices()[name];

/** @param {string} name @param {string} value */
export function choose(name, value) {
  const choices = Object.assign(allChoices(), { [name]: value });
  const kept = Object.entries(choices).filter(([, each]) => each.length <= LONGEST_KEPT_INPUT);
  try {
    if (editor) localStorage.setItem(grammar, JSON.stringify(Object.fromEntries(kept)));
  } catch {
    // With a storage that is full or forbidden, the choice still holds until the panel is closed.
  }
}

/** The address, with the choices that its view depends on. @param {string} address */
export function withChoices(address) {
  const view = address.split("/")[0] ?? "";
  let names = TABLE_VIEWS.includes(view) ? ["method", "numbering"] : [];
  if (editor && RUN_VIEWS.includes(view)) names = ["method", "numbering", "start", "tree"];
  const made = names.filter(choice).map((name) => `${name}=${encoded(choice(name) ?? "")}`);
  return made.length ? `${address}?${made.join("&")}` : address;
}
